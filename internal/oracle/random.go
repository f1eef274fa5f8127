package oracle

import "math/rand/v2"

// Random returns the contacts, in no order, of a small temporal graph: 2 to 8 vertices over at most
// about 30 ticks, from sparse to dense. It has at least one contact and no self-loop.
func Random(r *rand.Rand) []Contact {
	// The labels' order by bytes is neither their order as numbers nor their order in a dictionary.
	labels := []string{"10", "9", "B", "Z", "a", "ab", "c", "é"}
	r.Shuffle(len(labels), func(i, j int) { labels[i], labels[j] = labels[j], labels[i] })
	n := 2 + r.IntN(len(labels)-1)
	ticks := 1 + r.Int64N(1+r.Int64N(30))
	origin := []int64{0, 1, 1000, -7, -1000}[r.IntN(5)]
	longest := []int64{0, 0, 2, 6}[r.IntN(4)]
	perPair := []int{1, 2, 4, 10}[r.IntN(4)]

	contacts := make([]Contact, 1+r.IntN(perPair*n*(n-1)/2))
	for i := range contacts {
		u := r.IntN(n)
		v := (u + 1 + r.IntN(n-1)) % n
		contacts[i] = Contact{origin + r.Int64N(ticks), r.Int64N(longest + 1), labels[u], labels[v]}
	}
	if r.IntN(4) == 0 {
		c := contacts[r.IntN(len(contacts))]
		contacts = append(contacts, Contact{c.Time, c.Duration, c.V, c.U})
	}
	return contacts
}
