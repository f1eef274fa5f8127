package table

import (
	"errors"
	"fmt"
	"io"
	"unicode"
)

// ErrLongLine refuses a row of more than MaxLine bytes.
var ErrLongLine = fmt.Errorf("a line is longer than the limit of %d MiB: is this a table?", MaxLine>>20)

// A Fault is what is wrong with one row.
type Fault struct {
	Reason string // the same for all rows of its kind, to count them by
	Detail string
}

// Faultf returns a fault with a formatted detail.
func Faultf(reason, format string, values ...any) *Fault {
	return &Fault{reason, fmt.Sprintf(format, values...)}
}

// TooManyColumns returns the fault of a row with more than MaxColumns cells.
func TooManyColumns() *Fault { return Faultf("too many columns", "the limit is %d", MaxColumns) }

func (f *Fault) Error() string { return f.Reason + ": " + f.Detail }

// A locatedError is an error with the file and the line at which it arose.
type locatedError struct {
	name string // empty until InFile gives it
	line int    // 0 for the file as a whole
	err  error
}

func (e *locatedError) Unwrap() error { return e.err }

func (e *locatedError) Error() string {
	if e.line == 0 {
		return fmt.Sprintf("%s: %v", e.name, e.err)
	}
	return fmt.Sprintf("%s:%d: %v", e.name, e.line, e.err)
}

// AtLine notes the line of an error, for InFile to show. It passes nil through.
func AtLine(line int, err error) error {
	if err == nil {
		return nil
	}
	return &locatedError{line: line, err: err}
}

// InFile names the file in an error that names none yet. It passes nil through.
func InFile(name string, err error) error {
	if err == nil {
		return nil
	}
	if located, ok := errors.AsType[*locatedError](err); ok {
		if located.name == "" {
			located.name = name
		}
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("the file is cut short (%w): copy or download it again", err)
	}
	return &locatedError{name: name, err: err}
}

// Excerpt makes text from a file short and safe enough for a message.
func Excerpt(text string) string {
	const most = 100
	runes := []rune(text[:min(len(text), 4*most+4)])
	if len(runes) > most {
		runes = append(runes[:most], '…')
	}
	for i, r := range runes {
		if r != '\t' && unicode.IsControl(r) {
			runes[i] = ' '
		}
	}
	return string(runes)
}
