package index

import (
	"context"

	"github.com/tplexdb/tplex/internal/store"
)

// An archive reads the segments of an index. It is safe for concurrent use.
type archive struct {
	reader   store.Reader
	dir      directory
	presence *presence
	vertices int // the bound on their numbers
}

func openArchive(r store.Reader, root Root, vertices int) (archive, error) {
	dir, err := loadDirectory(r, root)
	if err != nil {
		return archive{}, err
	}
	presence, err := openPresence(r, root, dir)
	return archive{r, dir, presence, vertices}, err
}

// each reads the chosen segments of some slabs, in order.
func (a archive) each(ctx context.Context, slabs directory, isChosen choice, visit func(entry, *segment) error) error {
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
