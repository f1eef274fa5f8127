package parallel

import (
	"errors"
	"slices"
	"sync/atomic"
	"testing"
)

func TestFollowUpsComeInOrderThoughJobsEndInAnother(t *testing.T) {
	line := NewLine(2)
	defer line.Close()
	secondEnded := make(chan struct{})
	var order []int
	for i, work := range []func(){func() { <-secondEnded }, func() { close(secondEnded) }, func() {}, func() {}, func() {}} {
		err := line.Go(func() func() error {
			work()
			return func() error {
				order = append(order, i)
				return nil
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := line.Finish(); err != nil || !slices.Equal(order, []int{0, 1, 2, 3, 4}) {
		t.Errorf("got %v and %v", order, err)
	}
}

func TestNothingFollowsAFailure(t *testing.T) {
	for _, workers := range []int{1, 3} {
		line, failure := NewLine(workers), errors.New("failed")
		var begun, ended atomic.Int32
		followUps := 0
		var err error
		for err == nil {
			begun.Add(1)
			err = line.Go(func() func() error {
				ended.Add(1)
				return func() error {
					followUps++
					return failure
				}
			})
		}
		if !errors.Is(err, failure) || line.Finish() != nil || followUps != 1 || begun.Load() != ended.Load() {
			t.Errorf("%d workers: %v after %d follow-ups, and %d of %d jobs", workers, err, followUps, ended.Load(), begun.Load())
		}
	}
}
