package layout

import (
	"errors"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/flagtext"
)

// An Event says what a row does to a spell.
type Event string

// The events.
const (
	NoEvent Event = "" // the row is a contact or a sighting on its own
	On      Event = "on"
	Off     Event = "off"
)

// The usual words for events, alone or in a phrase such as "Badge In", and the marks that count only as a whole cell.
const (
	onWords = "on up in join joins joined rejoined start started begin enter entered entry entrance arrive arrived arrival connect connected " +
		"login logon checkin open opened add added create created admit admitted admission associate associated found"
	offWords = "off down out leave leaves left stop stopped end ended exit exited depart departed departure disconnect disconnected " +
		"logout logoff checkout close closed remove removed delete deleted discharge discharged disassociate disassociated lost quit"
	onMarks  = "+ 1 +1 true"
	offMarks = "- − 0 -1 false"
)

// Events are the two cells that --event-words names. The zero value stands for the usual words.
type Events struct{ on, off string }

// ParseEvents reads the value of --event-words.
func ParseEvents(text string) (Events, error) {
	if text == "" {
		return Events{}, nil
	}
	words := flagtext.Split(text)
	for i, word := range words {
		words[i] = flagtext.Unquote(strings.TrimSpace(word))
	}
	if len(words) != 2 || slices.Contains(words, "") || strings.EqualFold(words[0], words[1]) {
		return Events{}, errors.New("--event-words takes two words, for a start and for an end, as in joined,left")
	}
	return Events{words[0], words[1]}, nil
}

// of returns the event in a cell, or NoEvent if it names neither or both.
func (e Events) of(cell string) Event {
	isOn, isOff := strings.EqualFold(cell, e.on), strings.EqualFold(cell, e.off)
	if e == (Events{}) {
		isOn = table.IsOneOf(strings.ToLower(cell), onMarks) || table.HasWord(cell, onWords)
		isOff = table.IsOneOf(strings.ToLower(cell), offMarks) || table.HasWord(cell, offWords)
	}
	switch {
	case isOn == isOff:
		return NoEvent
	case isOn:
		return On
	}
	return Off
}

// Event returns the event of a row, if the table has events.
func (l *Layout) Event(r *table.Row) (Event, *table.Fault) {
	if !l.HasEvents() {
		return NoEvent, nil
	}
	cell := r.Value(l.columns[roleEvent])
	event := l.options.Events.of(cell)
	if event == NoEvent {
		return event, table.Faultf("unknown event", "%q is neither a start nor an end: name those two with --event-words, or drop such rows with --keep",
			table.Excerpt(cell))
	}
	return event, nil
}
