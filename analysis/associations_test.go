package analysis_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/analysis"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input"
	"github.com/tplexdb/tplex/internal/dataset"
	"github.com/tplexdb/tplex/internal/oracle"
)

// A presence is some vertices over some ticks.
type presence struct {
	from, to int64
	who      []string
}

// associationsByDefinition asks of each period who was seen in it, and who was together.
func associationsByDefinition(labels []string, seen, together []presence, from, to, length int64) (all []db.Association) {
	holds := func(list []presence, start int64, u, v string) bool {
		for _, p := range list {
			names := strings.Join(p.who, " ")
			if max(p.from, start, from) <= min(p.to, start+length-1, to) && strings.Contains(names, u) && strings.Contains(names, v) {
				return true
			}
		}
		return false
	}
	seen = append(seen, together...)
	for i, u := range labels {
		for _, v := range labels[i+1:] {
			a := db.Association{U: u, V: v}
			for start := -20 * length; start <= to; start += length {
				switch seenU, seenV := holds(seen, start, u, u), holds(seen, start, v, v); {
				case holds(together, start, u, v):
					a.Together++
				case seenU && seenV:
					a.Apart++
				case seenU:
					a.OnlyU++
				case seenV:
					a.OnlyV++
				}
			}
			if a.Together > 0 {
				all = append(all, a)
			}
		}
	}
	return all
}

func TestAssociationsAgreeWithTheirDefinition(t *testing.T) {
	labels := strings.Fields("a b c d e f")
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 3))
		batch := db.Batch{Contacts: []db.Contact{{Time: -15, Duration: 1, U: "f", V: "a"}}}
		seen := []presence{{-15, -14, []string{"f", "a"}}}
		for range 40 {
			s := db.Sighting{Time: r.Int64N(40) - 15, Duration: r.Int64N(5), Vertex: labels[r.IntN(6)], Place: fmt.Sprint(r.IntN(2))}
			batch.Sightings = append(batch.Sightings, s)
			seen = append(seen, presence{s.Time, s.Time + s.Duration, []string{s.Vertex}})
		}
		d := database(t)
		must(d.Ingest(t.Context(), func(yield func(db.Batch, error) bool) { yield(batch, nil) }, db.IngestOptions{}))
		var met, inPlex []presence
		var contacts []oracle.Contact
		for _, c := range collect(t, d.Export(t.Context(), nil, nil)) {
			met = append(met, presence{c.Time, c.Time + c.Duration, []string{c.U, c.V}})
			contacts = append(contacts, oracle.Contact(c))
		}
		p := db.Params{Delta: r.Int64N(6), K: 2, MinSize: 3}
		for _, plex := range oracle.Plexes(contacts, p.Delta, p.K, p.MinSize, false) {
			inPlex = append(inPlex, presence{plex.Start, plex.End, plex.Members})
		}
		from, to, length := r.Int64N(30)-20, r.Int64N(40), 1+r.Int64N(7)
		for origin, together := range map[db.Origin][]presence{nil: met, p: inPlex} {
			sel := selection(t, d, origin, db.Filter{From: &from, To: &to})
			got := collect(t, analysis.Associations(t.Context(), sel, analysis.AssociationsOptions{By: db.Period{Length: length}}))
			equal(t, got, associationsByDefinition(labels, seen, together, from, to, length))
		}
	}
}

func TestTheAssociationsOfCaribouAreThoseOfAsnipe(t *testing.T) {
	want := string(must(os.ReadFile(dataset.Path(t, "caribou-associations.tsv"))))
	o := input.Options{Distance: 50, Resolution: 20 * time.Minute, RoundNearest: true, KeepSightings: true}
	source, _ := input.Files(t.Context(), []string{dataset.Path(t, "published/DT.csv")}, o)
	d := database(t)
	equal(t, must(d.Ingest(t.Context(), source, db.IngestOptions{})).Added, 6328)
	got := "u\tv\ttogether\tsri\n"
	for _, a := range collect(t, analysis.Associations(t.Context(), selection(t, d, nil, db.Filter{}), analysis.AssociationsOptions{By: db.Period{Length: 1}})) {
		got += fmt.Sprintf("%s\t%s\t%d\t%.6f\n", a.U, a.V, a.Together, a.SimpleRatio())
	}
	equal(t, got, want)
}
