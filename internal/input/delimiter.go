package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// delimiters are in order of precedence: the later ones also occur inside cells.
const delimiters = "\t;|, "

func parseDelimiter(text string) (byte, error) {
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

// detectDelimiter returns the delimiter that cuts the first lines into plausible rows.
func detectDelimiter(lines string, minWidth int, format *timeFormat) byte {
	best, fits := byte(blanks), map[byte]fit{}
	for _, delimiter := range []byte(delimiters) {
		fits[delimiter] = tryDelimiter(lines, delimiter, minWidth, format)
		if 2*fits[delimiter].score > 3*fits[best].score {
			best = delimiter
		}
	}
	// Text that is aligned with tabs, or mixes them with spaces, is even only when both count alike.
	if best == '\t' && fits['\t'].uneven && !fits[blanks].uneven && fits[blanks].width <= fits['\t'].width {
		return blanks
	}
	return best
}

// A fit says how well a delimiter cuts some lines.
type fit struct {
	score  int
	width  int  // of the widest row
	uneven bool // rows differ in width
}

func tryDelimiter(lines string, delimiter byte, minWidth int, format *timeFormat) (f fit) {
	const enough = 200
	t := splitText(lines, delimiter)
	for seen := 0; seen < enough; {
		r, err := t.next()
		if err != nil {
			break
		}
		if r.Comment || r.empty() {
			continue
		}
		seen++
		if len(r.Cells) >= minWidth {
			f.score++
		}
		timed := minWidth >= contactWidth && r.filled() >= minWidth && slices.ContainsFunc(r.Cells, format.resemblesTime)
		if timed {
			f.score += 2
		}
		if timed || f.width > 0 { // titles and headers do not count
			f.uneven = f.uneven || f.width > 0 && f.width != len(r.Cells)
			f.width = max(f.width, len(r.Cells))
		}
	}
	return f
}
