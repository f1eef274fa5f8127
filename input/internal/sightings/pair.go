package sightings

import (
	"container/heap"
	"fmt"
	"iter"

	"github.com/tplexdb/tplex/db"
)

// Pairing is a sweep line over the sightings of each place, in the order of their starts. It keeps the visits of those
// who are present. A sighting that overlaps its vertex's visit only prolongs it, so a tag that is read every second
// costs no more than one that is read once.
//
// Visits end in the order of their last ticks. When one ends, everyone still present has arrived by then and
// stays at least as long, so each of them met it from the later of their arrivals to its last tick. Whoever left
// earlier was paired with it on leaving. The work is therefore proportional to the contacts.

// A CrowdError says that more vertices were at one place than may be paired.
type CrowdError struct {
	Place string
	Tick  int64
}

func (e *CrowdError) Error() string { return fmt.Sprintf("too many at %q at tick %d", e.Place, e.Tick) }

// Pair emits the contacts of sightings that come as [Spool.Sorted] yields them.
// It stops with a CrowdError before it pairs more than maxCrowd vertices that are present at once.
func Pair(sorted iter.Seq2[Sighting, error], maxCrowd int, emit func(db.Contact) error) error {
	here := crowd{byVertex: map[string]*visit{}}
	for s, err := range sorted {
		if err != nil {
			return err
		}
		for here.Len() > 0 && (here.first().Place != s.Place || here.first().Last < s.First) {
			if err := here.leave(emit); err != nil {
				return err
			}
		}
		here.arrive(s)
		if here.Len() > maxCrowd {
			return &CrowdError{s.Place, s.First}
		}
	}
	for here.Len() > 0 {
		if err := here.leave(emit); err != nil {
			return err
		}
	}
	return nil
}

// A visit is some overlapping sightings of one vertex at one place.
type visit struct {
	Sighting
	index int // in the heap
}

// A crowd is the visits that go on at one place, as a heap by their last ticks.
type crowd struct {
	visits   []*visit
	byVertex map[string]*visit
}

// first returns the visit that ends first.
func (c *crowd) first() *visit { return c.visits[0] }

func (c *crowd) arrive(s Sighting) {
	v, present := c.byVertex[s.Vertex]
	if !present {
		heap.Push(c, &visit{Sighting: s})
		return
	}
	v.Last = max(v.Last, s.Last)
	heap.Fix(c, v.index)
}

// leave ends the first visit, and emits its contacts with all who stay.
func (c *crowd) leave(emit func(db.Contact) error) error {
	gone := c.first()
	heap.Pop(c)
	for _, other := range c.visits {
		from := max(gone.First, other.First)
		if err := emit(db.Contact{Time: from, Duration: gone.Last - from, U: gone.Vertex, V: other.Vertex}); err != nil {
			return err
		}
	}
	return nil
}

func (c *crowd) Len() int           { return len(c.visits) }
func (c *crowd) Less(i, j int) bool { return c.visits[i].Last < c.visits[j].Last }

func (c *crowd) Swap(i, j int) {
	c.visits[i], c.visits[j] = c.visits[j], c.visits[i]
	c.visits[i].index, c.visits[j].index = i, j
}

func (c *crowd) Push(item any) {
	v := item.(*visit)
	v.index = len(c.visits)
	c.visits = append(c.visits, v)
	c.byVertex[v.Vertex] = v
}

func (c *crowd) Pop() any {
	v := c.visits[len(c.visits)-1]
	c.visits = c.visits[:len(c.visits)-1]
	delete(c.byVertex, v.Vertex)
	return v
}
