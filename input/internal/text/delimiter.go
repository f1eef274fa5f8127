package text

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tplexdb/tplex/input/internal/table"
)

// delimiters are in order of precedence: the later ones also occur inside cells.
const delimiters = "\t;|, "

// ParseDelimiter reads the value of --delimiter. It returns 0 for none.
func ParseDelimiter(text string) (byte, error) {
	if i := slices.Index([]string{"tab", "semicolon", "bar", "comma", "space"}, strings.ToLower(text)); i >= 0 {
		return delimiters[i], nil
	}
	switch {
	case text == "":
		return 0, nil
	case text == `\t`:
		return '\t', nil
	case len(text) == 1 && text[0] < utf8.RuneSelf && !strings.ContainsAny(text, "\"\r\n\x00"):
		return text[0], nil
	}
	return 0, fmt.Errorf("--delimiter is tab, space, or one ASCII character other than a quote, not %q", text)
}

func delimiterName(delimiter byte) string {
	if i := strings.IndexByte(delimiters, delimiter); i >= 0 {
		return []string{"tabs", "semicolons", "bars", "commas", "blanks"}[i]
	}
	return strconv.Quote(string(rune(delimiter)))
}

// detectDelimiter returns the delimiter that cuts the first lines into plausible rows, and whether they hold any row.
func detectDelimiter(lines string, o Options) (best byte, seen bool) {
	best, fits := byte(table.Blanks), map[byte]fit{}
	for _, delimiter := range []byte(delimiters) {
		fits[delimiter] = tryDelimiter(lines, delimiter, o)
		if 2*fits[delimiter].score() > 3*fits[best].score() {
			best = delimiter
		}
	}
	// Text that is aligned with tabs, or mixes them with spaces, is even only when both count alike.
	tabs, mixed := fits['\t'], fits[table.Blanks]
	if best == '\t' && (tabs.uneven || mixed.timed > tabs.timed) && !mixed.uneven && mixed.width <= tabs.width {
		best = table.Blanks
	}
	// The separator of lists, or the blanks in names, may give more cells than the delimiter, but not as many in every row.
	for _, delimiter := range []byte(delimiters[:len(delimiters)-1]) {
		if fits[delimiter].cutsBetterThan(fits[best], o) {
			best = delimiter
		}
	}
	return best, mixed.rows > 0
}

// A fit says how well a delimiter cuts some lines.
type fit struct {
	rows   int
	wide   int  // rows with enough cells
	timed  int  // rows with enough cells, one of them a time
	width  int  // of the widest row
	uneven bool // rows differ in width

	// These count titles and headers too.
	firstWidth int
	alike      int // rows as wide as the first
	withTime   int // rows of any width with a time in a cell
}

// cutsBetterThan reports whether f cuts all rows alike, where another fit shows that it cuts in the wrong places.
func (f fit) cutsBetterThan(other fit, o Options) bool {
	if f.alike < f.rows || f.firstWidth < 2 || f.withTime < other.timed {
		return false
	}
	if other.alike == other.rows && other.firstWidth >= o.MinWidth {
		return f.firstWidth >= o.MinWidth && f.timed > other.timed
	}
	return f.firstWidth >= o.MinWidth || other.firstWidth < o.MinWidth
}

// score counts a row with a time for little more than one without, since blanks would cut something like a time out of any odd date.
func (f fit) score() int { return 2*f.wide + f.timed }

func tryDelimiter(lines string, delimiter byte, o Options) (f fit) {
	const enough = 200
	for t := splitText(lines, delimiter); f.rows < enough; {
		r, err := t.Next()
		if err != nil {
			break
		}
		if r.Comment || r.Empty() {
			continue
		}
		f.rows++
		if len(r.Cells) >= o.MinWidth || r.Fault != nil && *r.Fault == *table.TooManyColumns() {
			f.wide++
		}
		f.firstWidth = cmp.Or(f.firstWidth, len(r.Cells))
		if len(r.Cells) == f.firstWidth {
			f.alike++
		}
		if o.IsTime != nil && slices.ContainsFunc(r.Cells, o.IsTime) {
			f.withTime++
			if r.Filled() >= o.MinWidth {
				f.timed++
			}
		}
		if f.timed > 0 { // titles and headers do not count
			f.uneven = f.uneven || f.width > 0 && f.width != len(r.Cells)
			f.width = max(f.width, len(r.Cells))
		}
	}
	return f
}
