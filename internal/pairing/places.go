package pairing

import "container/heap"

// A visit is some overlapping sightings of one vertex at one place. It is Old if all of them are.
type visit struct {
	Sighting
	index int // in the heap
}

// A crowd is the visits that go on at one place, as a heap by their last ticks. A sighting that overlaps its
// vertex's visit only prolongs it, so a tag that is read every second costs no more than one that is read once.
//
// Visits end in the order of their last ticks. When one ends, everyone still present has arrived by then and
// stays at least as long, so each of them met it from the later of their arrivals to its last tick. Whoever left
// earlier was paired with it on leaving. The work is therefore proportional to the contacts.
type crowd struct {
	maxSize   int
	emit      func(Contact) error
	visits    []*visit
	byVertex  map[string]*visit
	newVisits int // those that are not Old
}

func newCrowd(rules Rules, emit func(Contact) error) crowd {
	return crowd{maxSize: rules.MaxCrowd, emit: emit, byVertex: map[string]*visit{}}
}

func (c *crowd) add(s Sighting) error {
	if err := c.leaveWhile(func(v *visit) bool { return v.Place != s.Place || v.To < s.From }); err != nil {
		return err
	}
	c.arrive(s)
	if c.Len() > c.maxSize && c.newVisits > 0 { // an earlier ingest may have allowed more
		return &CrowdError{s}
	}
	return nil
}

func (c *crowd) arrive(s Sighting) {
	v, present := c.byVertex[s.Vertex]
	if !present {
		v = &visit{Sighting: s}
		v.Old = true
		heap.Push(c, v)
	}
	if v.Old && !s.Old {
		v.Old = false
		c.newVisits++
	}
	v.To = max(v.To, s.To)
	heap.Fix(c, v.index)
}

// leaveWhile ends the visit that ends first, for as long as that is over.
func (c *crowd) leaveWhile(isOver func(*visit) bool) error {
	for c.Len() > 0 && isOver(c.visits[0]) {
		if err := c.leave(); err != nil {
			return err
		}
	}
	return nil
}

// leave ends the first visit, and emits its contacts with all who stay.
func (c *crowd) leave() error {
	gone := c.visits[0]
	heap.Pop(c)
	if c.newVisits == 0 {
		return nil
	}
	if !gone.Old {
		c.newVisits--
	}
	for _, other := range c.visits {
		if gone.Old && other.Old {
			continue
		}
		if err := c.emit(Contact{gone.Within(other.Interval), gone.Vertex, other.Vertex}); err != nil {
			return err
		}
	}
	return nil
}

func (c *crowd) Len() int           { return len(c.visits) }
func (c *crowd) Less(i, j int) bool { return c.visits[i].To < c.visits[j].To }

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
