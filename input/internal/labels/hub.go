package labels

import (
	"slices"
	"strings"
)

// With hubContacts contacts and hubPartners partners, a vertex is not in all contacts by chance.
const (
	hubContacts = 20
	hubPartners = 4
)

// A Hub finds out whether one vertex is in every contact, as the owner of a phone is in its log.
type Hub struct {
	candidates []string // those endpoints of the first contact that all later ones have too
	labels     []string // the first few, to count the partners
	contacts   int
}

// IsOpen reports whether some vertex may be in every contact.
func (h *Hub) IsOpen() bool { return h.contacts == 0 || len(h.candidates) > 0 }

// See takes the endpoints of a contact.
func (h *Hub) See(u, v string) {
	if h.contacts == 0 {
		h.candidates = []string{strings.Clone(u), strings.Clone(v)}
	}
	h.contacts++
	h.candidates = slices.DeleteFunc(h.candidates, func(label string) bool { return label != u && label != v })
	for _, label := range []string{u, v} {
		if len(h.labels) <= hubPartners && !slices.Contains(h.labels, label) {
			h.labels = append(h.labels, strings.Clone(label))
		}
	}
}

// Label returns the vertex that is in every contact, or nothing.
func (h *Hub) Label() string {
	if len(h.candidates) == 0 || h.contacts < hubContacts || len(h.labels) <= hubPartners {
		return ""
	}
	return h.candidates[0]
}
