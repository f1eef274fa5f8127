// Package table has the types that the readers of all formats have in common: a table yields rows of text cells.
//
// A format with typed values spells them as text that package times reads back exactly, so that one set of rules
// finds the columns of every format. Once they are found, it may hand over its times as they are: see [Info.Project].
package table

import (
	"errors"
	"time"
)

// Limits on every table, far above real use.
const (
	MaxLine     = 1 << 20 // bytes in a row
	MaxColumns  = 4096
	MaxPreamble = 100 // rows above a header
)

// A Table yields the rows of one file or sheet.
type Table interface {
	// Next returns a row that is valid until the next call, or io.EOF.
	Next() (*Row, error)
	Info() Info
}

// Info is what a table knows of itself.
type Info struct {
	Format    string   // for the line that says how it was read
	Delimiter byte     // 0 unless it is separated text
	Names     []string // of the columns, if the format declares them
	Clock     StatedClock
	Seconds   []int          // the columns whose type makes them lengths of time, which are spelled in seconds
	Folders   []FolderColumn // further columns, which rows have only after AddFolderColumns
	Static    bool           // the format is one of graphs without times
	NotSquare bool           // it is a matrix whose rows and columns differ in number
	From1904  bool           // it is a sheet whose days count from 1904, not 1900
	Warning   string         // about the rows so far

	// Project is nil unless the format stores its columns apart. After a call, the table reads only the given columns,
	// and leaves the other cells empty. Integers and dates in the columns of times, unless those are asked for as text too,
	// then come as Row.Typed.
	Project func(text, times []int)
}

// Uncalculated is the text of a sheet's cell whose formula has no saved value.
const Uncalculated = "#UNCALCULATED"

// Blanks is the delimiter that stands for any run of spaces and tabs.
const Blanks = ' '

// A StatedClock is what an exported file says of its own times. Zero means that it does not say.
type StatedClock struct{ Unit, Tick time.Duration }

// A Visitor is shown the tables of some files.
type Visitor struct {
	Visit func(name string, t Table) error
	Skip  func(name string) // a file or sheet that holds no data
}

// ErrNoColumns says that a table has nothing like the columns of contacts, as a sheet of notes has not.
var ErrNoColumns = errors.New("found no column of times with two columns of labels")
