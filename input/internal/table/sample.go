package table

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/vmihailenco/msgpack/v5"
)

// The size of a sample.
const (
	SampleRows  = 4000
	sampleCells = 1 << 16
	sampleBytes = 1 << 20
)

// A Sample is a table whose first rows were read ahead, to be looked at before they are yielded. It must be closed.
type Sample struct {
	Table
	Rows []Row // not yet yielded, and none of them empty

	tempDir string
	spool   *TempFile // rows read ahead of those
	replay  *msgpack.Decoder
}

// TakeSample reads the first rows of a table.
func TakeSample(t Table, tempDir string) (*Sample, error) {
	s := &Sample{Table: t, tempDir: tempDir}
	for cells, size := 0, 0; len(s.Rows) < SampleRows && cells < sampleCells && size < sampleBytes; {
		r, err := t.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		if r.Empty() {
			continue
		}
		// Of a very long preamble of comments, keep the first and the last, which may be the header.
		if last := len(s.Rows) - 1; r.Comment && last >= MaxPreamble && s.Rows[last].Comment && s.Rows[0].Comment {
			s.Rows[last] = r.Clone()
			continue
		}
		s.Rows = append(s.Rows, r.Clone())
		cells += len(r.Cells)
		size += r.Size()
	}
	return s, nil
}

// Next yields the sampled rows, and then the rest.
func (s *Sample) Next() (*Row, error) {
	if len(s.Rows) > 0 {
		r := &s.Rows[0]
		s.Rows = s.Rows[1:]
		return r, nil
	}
	if s.replay != nil {
		r := new(Row)
		if err := s.replay.Decode(r); !errors.Is(err, io.EOF) {
			return r, err
		}
		s.replay = nil
	}
	return s.Table.Next()
}

// SearchAhead shows found the rows after the sample until it returns true. They wait on disk to be yielded.
// It may be called once.
func (s *Sample) SearchAhead(found func(*Row) bool) error {
	r, err := s.Table.Next()
	if errors.Is(err, io.EOF) {
		return nil
	}
	if err != nil {
		return err
	}
	spool, err := NewTempFile(s.tempDir)
	if err != nil {
		return err
	}
	s.spool = &spool
	s.replay = msgpack.NewDecoder(io.NewSectionReader(spool, 0, math.MaxInt64))
	buffered := bufio.NewWriter(spool)
	encoder := msgpack.NewEncoder(buffered)
	encoder.UseArrayEncodedStructs(true)
	for ; err == nil; r, err = s.Table.Next() {
		if err := encoder.Encode(r); err != nil {
			return err
		}
		if found(r) {
			break
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	return buffered.Flush()
}

// Alone returns a copy of the sampled rows, as a table that ends with them.
func (s *Sample) Alone() *Sample { return &Sample{Table: emptyTable{s.Info()}, Rows: s.Rows} }

type emptyTable struct{ info Info }

func (emptyTable) Next() (*Row, error) { return nil, io.EOF }
func (t emptyTable) Info() Info        { return t.info }

// Close removes the rows that wait on disk.
func (s *Sample) Close() {
	if s.spool != nil {
		s.spool.Close()
	}
}

// Records returns the sampled rows that have cells and are no comments.
func (s *Sample) Records() []*Row {
	records := make([]*Row, 0, len(s.Rows))
	for i := range s.Rows {
		if r := &s.Rows[i]; !r.Comment && r.Fault == nil {
			records = append(records, r)
		}
	}
	return records
}

// Show adds a header, if there is one, and the first rows to an error about the whole table.
func (s *Sample) Show(err error, header []string) error {
	var shown strings.Builder
	if header != nil {
		shown.WriteString("\n  " + Excerpt(strings.Join(header, "\t")))
	}
	for _, r := range s.Rows[:min(3, len(s.Rows))] {
		shown.WriteString("\n  " + Excerpt(r.Text()))
	}
	return fmt.Errorf("%w\nthe first rows are:%s", err, &shown)
}

// UsualWidth returns the commonest number of cells among the rows that have no fewer than least.
func UsualWidth(records []*Row, least int) (width int) {
	counts := map[int]int{}
	for _, r := range records {
		if len(r.Cells) >= least {
			counts[len(r.Cells)]++
		}
		if n := len(r.Cells); counts[n] > counts[width] || len(counts) == 0 && n > width {
			width = n
		}
	}
	return width
}
