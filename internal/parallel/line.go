// Package parallel spreads a stream of work over goroutines, and keeps its outcome the same for any number of them.
package parallel

// A Job does the part of a task that is independent of earlier tasks, such as parsing. It returns the part that
// must be done in order, such as appending the result, as a follow-up.
type Job func() (followUp func() error)

// A Line is an ordered pipeline: it runs jobs in parallel, and their follow-ups in the order of the jobs. Follow-ups run
// in the goroutine that uses the Line, during its calls, so what only they touch needs no lock. It must be closed.
type Line struct {
	capacity int                 // how many jobs may be under way; 0 means no goroutines
	waiting  []chan func() error // oldest first
}

// NewLine returns a Line for the given number of workers. With one it does each job at once, in the caller's goroutine.
func NewLine(workers int) *Line {
	if workers <= 1 {
		return &Line{}
	}
	return &Line{capacity: 2 * workers}
}

// Go starts a job. It may run follow-ups, and returns the error of one that fails.
func (l *Line) Go(job Job) error {
	if l.capacity == 0 {
		return l.Do(job)
	}
	done := make(chan func() error, 1)
	l.waiting = append(l.waiting, done)
	go func() { done <- job() }()
	return l.followUpAllBut(l.capacity - 1)
}

// Do finishes the jobs so far, and then does one with its follow-up in the caller's goroutine.
func (l *Line) Do(job Job) error {
	if err := l.Finish(); err != nil {
		return err
	}
	return job()()
}

// Finish waits for the jobs so far and runs their follow-ups.
func (l *Line) Finish() error { return l.followUpAllBut(0) }

func (l *Line) followUpAllBut(newest int) error {
	for len(l.waiting) > newest {
		followUp := <-l.waiting[0]
		l.waiting = l.waiting[1:]
		if err := followUp(); err != nil {
			l.Close()
			return err
		}
	}
	return nil
}

// Close waits for the jobs and drops their follow-ups.
func (l *Line) Close() {
	for _, done := range l.waiting {
		<-done
	}
	l.waiting = nil
}
