package explorer

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/tplexdb/tplex/db"
)

const maxValues = 12 // of an attribute; more colours cannot be told apart

// commonValues returns the most frequent values of each attribute, in byte order.
func commonValues(attributes db.Attributes) map[string][]string {
	common := map[string][]string{}
	for name, byLabel := range attributes {
		counts := map[string]int{}
		for _, value := range byLabel {
			counts[value]++
		}
		values := slices.AppendSeq([]string{}, maps.Keys(counts))
		slices.Sort(values)
		slices.SortStableFunc(values, func(a, b string) int { return counts[b] - counts[a] })
		common[name] = values[:min(len(values), maxValues)]
		slices.Sort(common[name])
	}
	return common
}

// sampledContacts is how many of the earliest contacts decide which attribute colours the page at first.
const sampledContacts = 20_000

// mostTellingAttribute returns the attribute that best tells who meets whom, as a class does and a gender does not.
// Only the common values count, since the others get no colour. It is empty if there are no attributes.
func mostTellingAttribute(ctx context.Context, d *db.DB, attributes db.Attributes, common map[string][]string) (string, error) {
	if len(attributes) == 0 {
		return "", nil
	}
	var sample []db.Contact
	for c, err := range d.Export(ctx, nil, nil) {
		if err != nil {
			return "", err
		}
		sample = append(sample, c)
		if len(sample) == sampledContacts {
			break
		}
	}
	scores := map[string]float64{}
	for name, byLabel := range attributes {
		scores[name] = modularity(sample, byLabel, common[name])
	}
	byScore := func(a, b string) int { return cmp.Compare(scores[a], scores[b]) }
	return slices.MaxFunc(slices.Sorted(maps.Keys(scores)), byScore), nil
}

// modularity returns the share of contacts whose two vertices have the same one of values,
// less the share that chance would give (Newman and Girvan, 2004).
func modularity(contacts []db.Contact, byLabel map[string]string, values []string) (sum float64) {
	within, ends := map[string]float64{}, map[string]float64{}
	each := 1 / float64(len(contacts))
	for _, c := range contacts {
		u, v := byLabel[c.U], byLabel[c.V]
		ends[u] += each / 2
		ends[v] += each / 2
		if u == v {
			within[u] += each
		}
	}
	for _, value := range values {
		sum += within[value] - ends[value]*ends[value]
	}
	return sum
}

// attributesOf returns the attributes of just the given labels.
func attributesOf(ctx context.Context, d *db.DB, labels []string) (db.Attributes, error) {
	all, err := d.Attributes(ctx)
	if err != nil {
		return nil, err
	}
	some := db.Attributes{}
	for name, byLabel := range all {
		some[name] = map[string]string{}
		for _, label := range labels {
			if value, ok := byLabel[label]; ok {
				some[name][label] = value
			}
		}
	}
	return some, nil
}
