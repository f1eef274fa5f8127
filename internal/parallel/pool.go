package parallel

import "sync"

// A Pool keeps the scratch space of finished jobs for later ones, since touching new memory costs as much as filling it.
// The zero Pool is ready for use.
type Pool[T any] struct{ pool sync.Pool }

// Get returns a value that was put back, or a zero one.
func (p *Pool[T]) Get() *T {
	if used, ok := p.pool.Get().(*T); ok {
		return used
	}
	return new(T)
}

// Put takes back a value that nothing uses any more.
func (p *Pool[T]) Put(value *T) { p.pool.Put(value) }
