package explorer

import (
	"github.com/tplexdb/tplex/cmd/tplex/internal/explorer/source"
	"github.com/tplexdb/tplex/cmd/tplex/internal/question"
	"github.com/tplexdb/tplex/db"
)

const (
	defaultRows = 50
	maxRows     = 500
)

// A request is a question, and the data to answer it from.
type request struct {
	query   *question.Question
	data    *source.Handle
	options Options
}

// resultSet reads which result set is wanted, and turns to the database that has it.
func (r *request) resultSet() (db.Selector, error) {
	set, err := r.query.Selector(r.data.Info.Clock)
	if err != nil {
		return set, err
	}
	return r.data.Select(set)
}

// plexesWanted reads which plexes are wanted.
func (r *request) plexesWanted() (set db.Selector, f db.Filter, err error) {
	if f, err = r.query.Filter(r.data.Info); err != nil {
		return set, f, err
	}
	set, err = r.resultSet()
	return set, f, err
}

// rows reads how long a list may be.
func (r *request) rows() (int, error) { return r.query.Integer("limit", defaultRows, 1, maxRows) }

// formatTime and formatDuration return strings, since a JSON number loses digits beyond 2^53 in most readers.
func (r *request) formatTime(tick int64) string {
	return string(r.data.Info.Clock.AppendTime(nil, tick))
}

func (r *request) formatDuration(ticks int64) string {
	return string(r.data.Info.Clock.AppendDuration(nil, ticks))
}
