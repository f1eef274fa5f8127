package index

import (
	"context"

	"github.com/tplexdb/tplex/internal/store"
)

// A segmentReader reads the segments of an index. It is safe for concurrent use.
type segmentReader struct {
	reader   store.Reader
	dir      directory
	presence *presence
	vertices int // every vertex number is below this
}

func openSegments(r store.Reader, root Root, vertices int) (segmentReader, error) {
	dir, err := loadDirectory(r, root)
	if err != nil {
		return segmentReader{}, err
	}
	presence, err := openPresence(r, root, dir)
	return segmentReader{r, dir, presence, vertices}, err
}

// each reads the segments of the slabs that isChosen accepts, in order.
func (a segmentReader) each(ctx context.Context, slabs directory, isChosen segmentFilter, visit func(entry, *segment) error) error {
	for e := range slabs.entries() {
		if !isChosen(e) {
			continue
		}
		if err := context.Cause(ctx); err != nil {
			return err
		}
		s, err := loadSegment(a.reader, e, a.vertices)
		if err != nil {
			return err
		}
		if err := visit(e, s); err != nil {
			return err
		}
	}
	return nil
}
