package index

import (
	"maps"
	"slices"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/wire"
)

// Attributes holds values by attribute name and label. They go by label, not by
// vertex, so that a list of people can be stored before all of them have contacts.
type Attributes map[string]map[string]string

// Has reports whether a label has any attribute.
func (a Attributes) Has(label string) bool {
	for _, values := range a {
		if values[label] != "" {
			return true
		}
	}
	return false
}

// Remove takes away all attributes of a label.
func (a Attributes) Remove(label string) {
	for _, values := range a {
		delete(values, label)
	}
}

func (a Attributes) encode() []byte {
	var b wire.Buffer
	b.Count(len(a))
	for _, name := range slices.Sorted(maps.Keys(a)) {
		b.Text(name)
		b.Count(len(a[name]))
		for _, label := range slices.Sorted(maps.Keys(a[name])) {
			b.Text(label)
			b.Text(a[name][label])
		}
	}
	return b
}

func decodeAttributes(r *wire.Reader) Attributes {
	a := Attributes{}
	for range r.Count() {
		name := string(r.Bytes())
		values := map[string]string{}
		for range r.Count() {
			label := string(r.Bytes())
			values[label] = string(r.Bytes())
		}
		a[name] = values
	}
	return a
}

// LoadAttributes returns the attributes of an index.
func LoadAttributes(r store.Reader, root Root) (Attributes, error) {
	if root.Attributes == 0 {
		return Attributes{}, nil
	}
	return store.Load(r, root.Attributes, "attributes", decodeAttributes)
}

// SaveAttributes replaces the attributes of an index. It drops those that nobody has.
func SaveAttributes(w *store.Writer, root *Root, a Attributes) {
	maps.DeleteFunc(a, func(_ string, values map[string]string) bool { return len(values) == 0 })
	w.Free(root.Attributes)
	root.Attributes = 0
	if len(a) > 0 {
		root.Attributes = w.Put(a.encode())
	}
}
