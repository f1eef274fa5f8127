package query

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A ContactReader reports when each pair with an end among the vertices is in contact, within some ticks.
type ContactReader func(ctx context.Context, vertices []temporal.Vertex, within temporal.Interval, visit func(temporal.Pair[temporal.Vertex], temporal.IntervalSet) error) error

// Contacts counts those of a plex from its start to its end. One that lasts counts at each of its ticks.
type Contacts struct {
	FirstContact, LastContact int64 // of those inside, if there are any
	Inside, Outside           int64 // with both ends in the plex, and with exactly one
}

// Isolation returns the share of the contacts that are inside.
func (c Contacts) Isolation() float64 { return float64(c.Inside) / float64(c.Inside+c.Outside) }

// addInside takes in n contacts inside, from the first to the last of some ticks.
func (c *Contacts) addInside(n int64, ticks interval) {
	if c.Inside > 0 {
		ticks = ticks.Hull(interval{From: c.FirstContact, To: c.LastContact})
	}
	c.FirstContact, c.LastContact = ticks.From, ticks.To
	c.Inside += n
	c.Outside -= 2 * n // each was counted among all contacts of both its ends
}

// A counter counts the contacts of a batch of plexes. It reads them once, into a running total over time
// for each member and for each pair of members, so a count is the difference of two totals.
type counter struct {
	space     *spill.Space
	members   temporal.Numbering[vertex] // their numbers are those of their timelines
	pairs     temporal.Numbering[temporal.Pair[vertex]]
	timelines []timeline // of the members, and then of the pairs
	steps     []step

	// Plexes that follow each other often have the same ticks and begin with the same members.
	last     plex
	prefixes []Contacts // of the first 0, 1, 2 … members of the last plex
}

// A timeline is a range of steps, and the last answer that they gave.
type timeline struct {
	from, to int
	asked    interval
	contacts int64
	observed interval // for a pair with contacts: from the first of them to the last
}

// A step says how many pairs are in contact at each tick from one on, and how many contacts came before.
type step struct{ tick, pairs, before int64 }

// A spell is an unbroken contact, and a timeline in which it counts.
type spell struct {
	interval
	timeline int32
}

// load reads the contacts that the plexes need, which are in ticks and not in frames.
func (c *counter) load(ctx context.Context, plexes []plex, read ContactReader) error {
	var inPlexes []temporal.IntervalSet // by member
	hull := plexes[0].Interval
	for _, p := range plexes {
		hull = hull.Hull(p.Interval)
		for _, v := range p.Members {
			if member := int(c.members.Number(v)); member == len(inPlexes) {
				inPlexes = append(inPlexes, temporal.IntervalSet{p.Interval})
			} else if ticks := &inPlexes[member]; (*ticks)[len(*ticks)-1].From <= p.From {
				ticks.Add(p.Interval) // which is much quicker
			} else {
				ticks.Insert(p.Interval)
			}
		}
	}
	var spells []spell
	defer func() { spill.Free(c.space, spells) }()
	err := read(ctx, c.members.Keys, hull, func(pair temporal.Pair[vertex], contacts temporal.IntervalSet) (err error) {
		if spells, err = spill.Grow(c.space, spells, 3*len(contacts)); err != nil {
			return err
		}
		u, v := pair.Ends()
		ends := [2]int32{c.members.Find(u), c.members.Find(v)}
		for _, ticks := range contacts {
			before := len(spells)
			for _, member := range ends {
				if member >= 0 && inPlexes[member].Overlaps(ticks) {
					spells = append(spells, spell{ticks, member})
				}
			}
			if len(spells)-before == len(ends) {
				spells = append(spells, spell{ticks, int32(len(inPlexes)) + c.pairs.Number(pair)})
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return c.total(spells)
}

// total makes the timelines of the spells.
func (c *counter) total(spells []spell) (err error) {
	if c.timelines, err = spill.Make[timeline](c.space, len(c.members.Keys)+len(c.pairs.Keys)); err != nil {
		return err
	}
	if c.steps, err = spill.Make[step](c.space, 2*len(spells)); err != nil {
		return err
	}
	for _, s := range spells {
		c.timelines[s.timeline].to += 2
	}
	end := 0
	for i, t := range c.timelines {
		c.timelines[i] = timeline{from: end, to: end, asked: always}
		end += t.to
	}
	for _, s := range spells { // for now, a step has the change in pairs
		t := &c.timelines[s.timeline]
		c.steps[t.to], c.steps[t.to+1] = step{tick: s.From, pairs: 1}, step{tick: s.To + 1, pairs: -1}
		t.to += 2
	}
	for _, t := range c.timelines {
		steps := c.steps[t.from:t.to]
		slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(a.tick, b.tick) })
		for i := 1; i < len(steps); i++ {
			steps[i].before = steps[i-1].totalBefore(steps[i].tick)
			steps[i].pairs += steps[i-1].pairs
		}
	}
	return nil
}

func (s step) totalBefore(tick int64) int64 { return s.before + s.pairs*(tick-s.tick) }

// count returns the contacts of one of the plexes that were loaded.
func (c *counter) count(p plex) Contacts {
	shared := 0
	for p.Interval == c.last.Interval && shared < min(len(p.Members), len(c.last.Members)) && p.Members[shared] == c.last.Members[shared] {
		shared++
	}
	c.last = p
	c.prefixes = slices.Grow(c.prefixes, 1)[:shared+1]
	sum := c.prefixes[shared]
	for i := shared; i < len(p.Members); i++ {
		v := p.Members[i]
		sum.Outside += c.ask(int(c.members.Find(v)), p.Interval).contacts
		for _, u := range p.Members[:i] {
			pair := c.pairs.Find(temporal.PairOf(u, v))
			if pair < 0 {
				continue
			}
			if t := c.ask(len(c.members.Keys)+int(pair), p.Interval); t.contacts > 0 {
				sum.addInside(t.contacts, t.observed)
			}
		}
		c.prefixes = append(c.prefixes, sum)
	}
	return sum
}

// ask returns a timeline with its answer for some ticks.
func (c *counter) ask(number int, ticks interval) *timeline {
	t := &c.timelines[number]
	if t.asked == ticks {
		return t
	}
	t.asked, t.contacts = ticks, 0
	steps := c.steps[t.from:t.to]
	first := sort.Search(len(steps), func(i int) bool { return steps[i].tick > ticks.From }) // the first step inside the ticks
	end := first + sort.Search(len(steps)-first, func(i int) bool { return steps[first+i].tick > ticks.To })
	if end == 0 {
		return t
	}
	var atStart step
	if first > 0 {
		atStart = steps[first-1]
	}
	atEnd := steps[end-1]
	t.contacts = atEnd.totalBefore(ticks.To+1) - atStart.totalBefore(ticks.From)
	t.observed = ticks
	if t.contacts > 0 && atStart.pairs == 0 {
		t.observed.From = steps[first].tick
	}
	if atEnd.pairs == 0 {
		t.observed.To = atEnd.tick - 1
	}
	return t
}
