package query

import (
	"math"
	"slices"
	"sort"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// A coverage is a set of pairs of a vertex and a tick, which grows in any order of time.
//
// The ticks of each vertex lie in pages that divide all of time between them. Pages are small, so an
// insertion moves little, and when they outgrow their memory budget, the oldest are evicted
// to a temporary file. Only the list of pages then stays, a few percent of their size.
type coverage struct {
	vertices temporal.Numbering[rank]
	pages    [][]*coveragePage // for each of the vertices, in order of time

	pageIntervals int
	resident      []*coveragePage // in order of their coming into memory
	free          int64           // bytes that they may still take
	disk          *spill.RecordFile
}

// A coveragePage holds the ticks from its own first one up to that of the next page.
type coveragePage struct {
	from     int64
	ticks    temporal.IntervalSet // nil while it is only on disk
	location spill.Location
	changed  bool // since it was last on disk
}

const intervalBytes = 16

func newCoverage(limits resources.Limits) *coverage {
	return &coverage{pageIntervals: limits.Sizes.CoverageIntervals, free: limits.CoverageBytes(), disk: spill.NewRecordFile(limits.TempDir)}
}

func (c *coverage) close() { c.disk.Close() }

// pageAt returns the position of the page whose range has a tick.
func pageAt(pages []*coveragePage, tick int64) int {
	return sort.Search(len(pages)-1, func(i int) bool { return pages[i+1].from > tick })
}

// exceeds reports whether the coverage holds more than the allowed number of the pairs of members and ticks.
func (c *coverage) exceeds(members []rank, ticks interval, allowed measure) (bool, error) {
	for _, member := range members {
		held, err := c.held(member, ticks)
		if err != nil {
			return false, err
		}
		rest, ok := allowed.minus(held)
		if !ok {
			return true, nil
		}
		allowed = rest
	}
	return false, nil
}

// held returns how many of the ticks the coverage holds for v.
func (c *coverage) held(v rank, ticks interval) (int64, error) {
	n := c.vertices.Find(v)
	if n < 0 {
		return 0, nil
	}
	pages := c.pages[n]
	held := int64(0)
	for i := pageAt(pages, ticks.From); i < len(pages) && pages[i].from <= ticks.To; i++ {
		if err := c.load(pages[i]); err != nil {
			return 0, err
		}
		held += pages[i].ticks.LenWithin(ticks)
	}
	return held, nil
}

// add includes the pairs of members and ticks.
func (c *coverage) add(members []rank, ticks interval) error {
	for _, member := range members {
		n := c.vertices.Number(member)
		if int(n) == len(c.pages) {
			c.pages = append(c.pages, []*coveragePage{c.newPage(math.MinInt64, temporal.IntervalSet{ticks})})
		} else if err := c.insert(n, ticks); err != nil {
			return err
		}
		if err := c.makeRoom(); err != nil {
			return err
		}
	}
	return nil
}

// insert gives each page of the n-th vertex its part of ticks. It goes
// backwards, so that a page that splits does not move those that are left.
func (c *coverage) insert(n int32, ticks interval) error {
	for i := pageAt(c.pages[n], ticks.To); ; i-- {
		page := c.pages[n][i]
		if err := c.load(page); err != nil {
			return err
		}
		before := page.bytes()
		page.ticks.Insert(interval{From: max(ticks.From, page.from), To: ticks.To})
		page.changed = true
		c.free -= page.bytes() - before
		if len(page.ticks) > c.pageIntervals {
			c.pages[n] = slices.Insert(c.pages[n], i+1, c.split(page))
		}
		if page.from <= ticks.From {
			return nil
		}
		ticks.To = page.from - 1
	}
}

// split moves the later half of a page to a new one.
func (c *coverage) split(page *coveragePage) *coveragePage {
	half := len(page.ticks) / 2
	later := slices.Clone(page.ticks[half:])
	page.ticks = page.ticks[:half]
	return c.newPage(later[0].From, later)
}

func (c *coverage) newPage(from int64, ticks temporal.IntervalSet) *coveragePage {
	page := &coveragePage{from: from, ticks: ticks, changed: true}
	c.admit(page)
	return page
}

func (c *coverage) admit(page *coveragePage) {
	c.resident = append(c.resident, page)
	c.free -= page.bytes()
}

func (p *coveragePage) bytes() int64 { return int64(intervalBytes * cap(p.ticks)) }

// load brings a page into memory, where it stays until the next load or makeRoom.
func (c *coverage) load(page *coveragePage) error {
	if page.ticks != nil {
		return nil
	}
	if err := c.makeRoom(); err != nil {
		return err
	}
	if err := c.disk.Get(page.location, page.decode); err != nil {
		return err
	}
	c.admit(page)
	return nil
}

// makeRoom moves pages to disk until the others fit.
func (c *coverage) makeRoom() error {
	for c.free < 0 && len(c.resident) > 0 {
		page := c.resident[0]
		c.resident = c.resident[1:]
		if page.changed {
			if err := c.disk.Put(&page.location, page.encode); err != nil {
				return err
			}
			page.changed = false
		}
		c.free += page.bytes()
		page.ticks = nil
	}
	return nil
}

func (p *coveragePage) encode(b *wire.Buffer) {
	b.Count(len(p.ticks))
	end := int64(0)
	for _, i := range p.ticks {
		b.Int(i.From - end)
		b.Int(i.To - i.From)
		end = i.To
	}
}

func (p *coveragePage) decode(r *wire.Reader) {
	p.ticks = make(temporal.IntervalSet, r.Count())
	end := int64(0)
	for i := range p.ticks {
		from := end + r.Int()
		end = from + r.Int()
		p.ticks[i] = interval{From: from, To: end}
	}
}
