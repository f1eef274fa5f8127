package enumerate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tplexdb/tplex/internal/temporal"
)

// A Crowd is a stretch of frames that are about as dense as one in which a sweep got stuck.
type Crowd struct {
	Frames     temporal.Interval
	Degeneracy int // of the densest frame that was looked at
}

// A Blame lets a sweep say which crowd makes it slow, or made it give up.
type Blame struct {
	Describe func(Crowd) string // for an ErrTooMany, and for Slow
	Slow     func(description string)

	patience time.Duration // if not 0, in place of the usual one: tests make it short
}

// A tooManyAt is an ErrTooMany, with the start at which the limit was passed.
type tooManyAt struct{ start int64 }

func (tooManyAt) Error() string { return ErrTooMany.Error() }
func (tooManyAt) Unwrap() error { return ErrTooMany }

// blame adds the crowd to an ErrTooMany. It returns any other error as it is.
func (p *plan) blame(ctx context.Context, err error) error {
	tooMany, ok := errors.AsType[tooManyAt](err)
	if !ok || p.sweep.Blame == nil {
		return err
	}
	crowd, failure := p.crowdAround(ctx, tooMany.start)
	if failure != nil {
		return err
	}
	return fmt.Errorf("%w: %s", err, p.sweep.Blame.Describe(crowd))
}

// watch calls Slow, once, if the collector has long been waiting for starts within a thousandth of the frames.
// It only looks now and then, so it costs the workers nothing. Time spent on a slow sink does not count.
func (p *plan) watch(ctx context.Context) {
	const usualPatience, looks = 10 * time.Second, 40
	ticker := time.NewTicker(cmp.Or(p.sweep.Blame.patience, usualPatience) / looks)
	defer ticker.Stop()
	since, start := int64(0), int64(0)
	for waited := 0; waited < looks; {
		if _, err := receive(ctx, ticker.C); err != nil {
			return
		}
		t := p.awaited.Load()
		if t == nil {
			continue
		}
		if start = t.start.Load(); waited == 0 || start-since > p.graph.Frames().Len()/1000 {
			since, waited = start, 0
		}
		waited++
	}
	if crowd, err := p.crowdAround(ctx, start); err == nil {
		p.sweep.Blame.Slow(p.sweep.Blame.Describe(crowd))
	}
}

// crowdAround steps away from a frame, by growing distances, until the degeneracy has fallen to half of the highest seen.
func (p *plan) crowdAround(ctx context.Context, frame int64) (Crowd, error) {
	limits := p.limits.Part(4) // the sweep may still be using its memory
	crowd := Crowd{Frames: temporal.Interval{From: frame, To: frame}}
	for _, direction := range []int64{1, -1} {
		for distance := int64(0); ; distance += max(distance, p.graph.Delta())/8 + 1 {
			next := temporal.Interval{From: frame + direction*distance, To: frame + direction*distance}
			if !p.graph.Frames().Overlaps(next) {
				break
			}
			degeneracy, err := degeneracyWithin(ctx, p.graph, []temporal.Interval{next}, crowd.Degeneracy/2, limits)
			if err != nil {
				return crowd, err
			}
			if degeneracy <= crowd.Degeneracy/2 {
				break
			}
			crowd = Crowd{crowd.Frames.Hull(next), max(crowd.Degeneracy, degeneracy)}
		}
	}
	return crowd, nil
}
