package sightings

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/internal/pairing"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// An Ingest collects sightings in any order, pairs them with each other and with those that are kept, and keeps them too.
// It must be closed.
type Ingest struct {
	editor *editor
	sorter *spill.Sorter[sighting]
	count  int64             // in the sorter
	ticks  temporal.Interval // around the new sightings
}

// NewIngest begins to add to the sightings at root.
func NewIngest(ctx context.Context, w Blobs, root Root, limits resources.Limits) *Ingest {
	in := &Ingest{editor: newEditor(ctx, w, root, limits)}
	in.clear()
	return in
}

func (in *Ingest) clear() {
	e := in.editor
	in.sorter = spill.New(e.ctx, e.limits.Part(2).SortBudget(), &pairing.Codec)
	in.count, in.ticks = 0, temporal.Interval{From: temporal.Never, To: -temporal.Never}
}

// Close removes the temporary files.
func (in *Ingest) Close() {
	in.sorter.Close()
	in.editor.close()
}

// Add takes a sighting, and keeps its labels.
func (in *Ingest) Add(s pairing.Sighting) error {
	in.count++
	in.ticks = in.ticks.Hull(s.Interval)
	return in.sorter.Add(s)
}

// Rescale multiplies the times that were added so far.
func (in *Ingest) Rescale(factor int64) error {
	coarse := in.sorter
	defer coarse.Close()
	in.clear()
	return seq.Each(spill.Sorted(coarse), func(s sighting) error {
		s.From *= factor
		s.To *= factor
		return in.Add(s)
	})
}

// Finish emits the contacts of the new sightings, writes those that are no repeats, and returns the root to commit.
// The rules must have the root's distance, if that has one. It reports now and then the share that is done. Only Close may follow.
func (in *Ingest) Finish(rules pairing.Rules, emit func(pairing.Contact) error, progress func(share float64)) (root Root, err error) {
	e := in.editor
	if in.count == 0 {
		return e.root, nil
	}
	defer in.Close()
	e.root.Distance, e.root.Degrees = rules.Distance, rules.Degrees
	if e.out, err = loadDirectory(e.w, e.root); err != nil {
		return Root{}, err
	}
	if err := in.addOld(e.out); err != nil {
		return Root{}, err
	}
	if err := in.sweep(pairing.New(rules, emit), progress); err != nil {
		return Root{}, err
	}
	_, err = e.finish()
	return e.root, err
}

// addOld adds the kept sightings that the new ones may meet or repeat.
func (in *Ingest) addOld(dir directory) error {
	near, err := in.blocksNear(dir)
	if err != nil {
		return err
	}
	e, ticks := in.editor, in.ticks
	for _, old := range near {
		b, err := loadBlock(e.ctx, e.w, e.root, old)
		if err != nil {
			return err
		}
		for _, s := range b {
			if !s.Overlaps(ticks) {
				continue
			}
			if err := in.Add(s); err != nil {
				return err
			}
		}
	}
	return nil
}

// compareSpots orders places and ticks as the sightings are sorted.
func compareSpots(place string, tick int64, otherPlace string, otherTick int64) int {
	return cmp.Or(strings.Compare(place, otherPlace), cmp.Compare(tick, otherTick))
}

// blocksNear returns the blocks whose summary is near some new sighting. It sweeps over both in order,
// and compares each sighting only with the blocks that the sweep has reached and not yet passed.
func (in *Ingest) blocksNear(dir directory) (near directory, err error) {
	ahead := slices.DeleteFunc(slices.Clone(dir), func(e entry) bool { return !e.Overlaps(in.ticks) })
	slices.SortFunc(ahead, func(a, b entry) int { return compareSpots(a.firstPlace, a.From, b.firstPlace, b.From) })
	space := in.editor.root.Space()
	reach := 1.001 * space.Reach() // the boxes may be from a machine whose sines round differently
	var reached directory
	for s, err := range spill.Sorted(in.sorter) {
		if err != nil || len(ahead)+len(reached) == 0 {
			return near, err
		}
		for len(ahead) > 0 && compareSpots(ahead[0].firstPlace, ahead[0].From, s.Place, s.To) <= 0 {
			reached, ahead = append(reached, ahead[0]), ahead[1:]
		}
		at := space.Point(s.X, s.Y)
		reached = slices.DeleteFunc(reached, func(e entry) bool {
			if isPassed := compareSpots(e.lastPlace, e.To, s.Place, s.From) < 0; isPassed {
				return true
			}
			isNear := e.Overlaps(s.Interval) && (!s.IsPosition() || e.box.IsWithin(reach, at))
			if isNear {
				near = append(near, e)
			}
			return isNear
		})
	}
	return near, nil
}

// sweep pairs all sightings, and writes the new ones.
func (in *Ingest) sweep(pairer *pairing.Pairer, progress func(share float64)) error {
	const reportEvery = 1 << 16
	out := blockWriter{editor: in.editor}
	var before sighting
	done := int64(0)
	err := seq.Each(spill.Sorted(in.sorter), func(s sighting) error {
		if done++; done%reportEvery == 0 {
			progress(float64(done) / float64(in.count))
		}
		if s == before {
			return nil
		}
		before.Old = s.Old
		isKept := s.Old || s == before
		before = s
		if err := pairer.Add(s); err != nil || isKept {
			return err
		}
		return out.add(s)
	})
	if err != nil {
		return err
	}
	return cmp.Or(pairer.Finish(), out.flush())
}
