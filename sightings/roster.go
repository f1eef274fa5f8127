package sightings

import (
	"slices"
	"sort"
	"strings"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/wire"
)

// An item of the roster is a label and a number. In a page, that is how many sightings the label has.
// In the list of pages it is the id of the page that the label begins, and in a change it is added to the count.
type item struct {
	label  string
	number int64
}

func compareLabels(a, b item) int { return strings.Compare(a.label, b.label) }

var itemCodec = spill.Codec[item]{
	Compare: compareLabels,
	Size:    func(i item) int { return 32 + len(i.label) },
	Write:   func(b *wire.Buffer, _, i item) { i.put(b) },
	Read:    func(r *wire.Reader, _ item) item { return getItem(r) },
}

func (i item) put(b *wire.Buffer) {
	b.Text(i.label)
	b.Int(i.number)
}

func getItem(r *wire.Reader) item { return item{string(r.Bytes()), r.Int()} }

func encodeItems(items []item) []byte {
	var b wire.Buffer
	b.Count(len(items))
	for _, i := range items {
		i.put(&b)
	}
	return b
}

func decodeItems(r *wire.Reader) (items []item) {
	before := ""
	for n := r.Count(); len(items) < n && !r.Failed(); {
		i := getItem(r)
		r.Require(before < i.label && i.number > 0)
		before = i.label
		items = append(items, i)
	}
	r.Require(len(items) > 0)
	return items
}

func loadItems(r store.Reader, id store.ID) ([]item, error) {
	if id == 0 {
		return nil, nil
	}
	return store.Load(r, id, "the roster of sightings", decodeItems)
}

// A Roster tells who has sightings. It keeps the last page that it read, so it is quickest for labels in byte order.
type Roster struct {
	reader store.Reader
	pages  []item
	loaded store.ID
	page   []item
}

// OpenRoster returns the roster of the sightings at root.
func OpenRoster(r store.Reader, root Root) (*Roster, error) {
	pages, err := loadItems(r, root.Roster)
	return &Roster{reader: r, pages: pages}, err
}

// Has reports whether a label has a sighting.
func (r *Roster) Has(label string) (bool, error) {
	after := sort.Search(len(r.pages), func(i int) bool { return r.pages[i].label > label })
	if after == 0 {
		return false, nil
	}
	if id := store.ID(r.pages[after-1].number); id != r.loaded {
		page, err := loadItems(r.reader, id)
		if err != nil {
			return false, err
		}
		r.loaded, r.page = id, page
	}
	_, found := slices.BinarySearchFunc(r.page, item{label: label}, compareLabels)
	return found, nil
}

// A rosterEditor writes the next pages of the roster from front to back, and keeps those that do not change.
type rosterEditor struct {
	w        Blobs
	pageSize int
	oldPages []item // still to come
	unread   []item // of the old page that is being rewritten
	waiting  []item
	pages    []item

	arrived int64    // how many labels had no sightings before
	gone    []string // those that have none now
}

// apply takes the whole change to one label's count. Labels must ascend.
func (e *rosterEditor) apply(change item) error {
	if err := e.openPageOf(change.label); err != nil {
		return err
	}
	at, found := slices.BinarySearchFunc(e.unread, change, compareLabels)
	e.put(e.unread[:at]...)
	e.unread = e.unread[at:]
	if found {
		change.number += e.unread[0].number
		e.unread = e.unread[1:]
	} else {
		e.arrived++
	}
	switch {
	case change.number < 0:
		return errRoster
	case change.number == 0:
		e.gone = append(e.gone, change.label)
	default:
		e.put(change)
	}
	return nil
}

var errRoster = store.Damaged("the roster does not match the sightings")

// openPageOf passes on the old pages before the one that a label falls in, and reads that. A label before all falls in the first.
func (e *rosterEditor) openPageOf(label string) (err error) {
	after := sort.Search(len(e.oldPages), func(i int) bool { return e.oldPages[i].label > label })
	if isFirst := e.unread == nil && len(e.oldPages) > 0; isFirst {
		after = max(after, 1)
	}
	if after == 0 {
		return nil
	}
	e.keepPages(after - 1)
	id := store.ID(e.oldPages[0].number)
	e.oldPages = e.oldPages[1:]
	e.w.Free(id)
	e.unread, err = loadItems(e.w, id)
	return err
}

// keepPages ends the page that is being rewritten, and passes on the next n as they are.
func (e *rosterEditor) keepPages(n int) {
	e.put(e.unread...)
	if len(e.waiting) > 0 {
		e.write(len(e.waiting))
	}
	e.pages = append(e.pages, e.oldPages[:n]...)
	e.oldPages = e.oldPages[n:]
}

// put takes the next items. A page's worth is held back, so that the last page is never tiny.
func (e *rosterEditor) put(items ...item) {
	e.waiting = append(e.waiting, items...)
	for len(e.waiting) >= 2*e.pageSize {
		e.write(e.pageSize)
	}
}

func (e *rosterEditor) write(n int) {
	id := e.w.Put(encodeItems(e.waiting[:n]))
	e.pages = append(e.pages, item{e.waiting[0].label, int64(id)})
	e.waiting = e.waiting[n:]
}

// updateRoster applies changes to the counts, and returns the labels that are left without sightings, in byte order.
func updateRoster(w Blobs, root *Root, changes *spill.Sorter[item], pageSize int) (gone []string, err error) {
	e := rosterEditor{w: w, pageSize: pageSize}
	if e.oldPages, err = loadItems(w, root.Roster); err != nil {
		return nil, err
	}
	var sum item
	for change, err := range spill.Sorted(changes) {
		if err == nil && change.label != sum.label && sum.number != 0 {
			err = e.apply(sum)
			sum.number = 0
		}
		if err != nil {
			return nil, err
		}
		sum = item{change.label, sum.number + change.number}
	}
	if sum.number != 0 {
		if err := e.apply(sum); err != nil {
			return nil, err
		}
	}
	e.keepPages(len(e.oldPages))
	w.Free(root.Roster)
	root.Roster = 0
	if len(e.pages) > 0 {
		root.Roster = w.Put(encodeItems(e.pages))
	}
	root.Vertices += e.arrived - int64(len(e.gone))
	return e.gone, nil
}
