package db_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/db"
)

// A world has known meetings, which sensors see badly. Times are minutes.
type world struct {
	*rand.Rand
	meetings []timetable
	contacts []db.Contact
}

// sense adds contacts in a share of the minutes for which two people are in one room. It misses some pairs altogether.
func (w *world) sense(a, b timetable, share float64) {
	for _, u := range slices.Sorted(maps.Keys(a)) {
		for _, v := range slices.Sorted(maps.Keys(b)) {
			if u >= v || w.Float64() < 0.04 {
				continue
			}
			both := a[u].Hull().Within(b[v].Hull())
			for minute := both.From; minute <= both.To; minute++ {
				if w.Float64() < share {
					w.contacts = append(w.contacts, db.Contact{Time: minute, U: u, V: v})
				}
			}
		}
	}
}

func (w *world) hold(meeting timetable) {
	w.meetings = append(w.meetings, meeting)
	w.sense(meeting, meeting, 0.4)
}

// office has 120 meetings of 6 to 12 people. A quarter of those come late, and a quarter leave early. Every third
// meeting shares its room with the one before, whose people it then meets now and then. 4,000 contacts are chance.
func office(seed uint64) *world {
	const people = 100
	w := &world{Rand: rand.New(rand.NewPCG(seed, 3))}
	freeAt := make([]int64, people)
	for start := int64(0); len(w.meetings) < 120; start += 15 {
		idle := slices.DeleteFunc(w.Perm(people), func(v int) bool { return freeAt[v] > start })
		meeting, length := timetable{}, 45+15*w.Int64N(4)
		sometimes := func() int64 { return w.Int64N(length/3) * (w.Int64N(4) / 3) }
		for _, v := range idle[:6+w.IntN(7)] {
			meeting.add(start+sometimes(), start+length-1-sometimes(), fmt.Sprint(v))
			freeAt[v] = start + length
		}
		if n := len(w.meetings); n%3 == 2 {
			w.sense(meeting, w.meetings[n-1], 0.03)
			w.sense(w.meetings[n-1], meeting, 0.03)
		}
		w.hold(meeting)
	}
	for range 4000 {
		pair := w.Perm(people)
		w.contacts = append(w.contacts, db.Contact{Time: w.Int64N(1900), U: fmt.Sprint(pair[0]), V: fmt.Sprint(pair[1])})
	}
	return w
}

func jaccard(a, b timetable) float64 {
	var common, sum int64
	for person, ticks := range a {
		for _, i := range ticks {
			common += b.within(i.From, i.To, person)
			sum += i.Len()
		}
	}
	for _, ticks := range b {
		sum += ticks.LenWithin(ticks.Hull())
	}
	return float64(common) / float64(sum-common)
}

func TestGatheringsFindKnownMeetings(t *testing.T) {
	eachSeed(t, 2, func(t *testing.T, r *rand.Rand) {
		w := office(r.Uint64())
		var rows []timetable
		for _, g := range allGatherings(t, create(t, w.contacts...), db.Params{Delta: 10, K: 2}) {
			rows = append(rows, staysOf(g))
		}
		var matched, attended, named, both float64
		for _, meeting := range w.meetings {
			i := slices.IndexFunc(rows, func(row timetable) bool { return jaccard(meeting, row) >= 0.4 })
			if i < 0 {
				continue
			}
			matched++
			attended += float64(len(meeting))
			named += float64(len(rows[i]))
			for person := range meeting {
				both += float64(min(len(rows[i][person]), 1))
			}
		}
		figures := fmt.Sprintf("%d rows match %v of 120 meetings; %.3f are named, %.3f attended", len(rows), matched, both/attended, both/named)
		t.Log(figures)
		if len(rows) > 150 || matched < 0.97*120 || both < 0.97*attended || both < 0.9*named {
			t.Error(figures)
		}
	})
}

func TestAMeetingThatDriftsHasFewRows(t *testing.T) {
	t.Parallel()
	const meetings = 10
	rows := 0
	for seed := range uint64(meetings) {
		r := rand.New(rand.NewPCG(seed, 1))
		// For eight hours, whoever leaves a seat is followed by someone new. Without merging that makes about nine cores.
		const day = 480
		w, meeting := &world{Rand: r}, timetable{}
		for range 8 + r.IntN(5) {
			for start := -r.Int64N(100); start < day; {
				end := start + 80 + r.Int64N(80)
				if end > 0 {
					meeting.add(max(start, 0), min(end, day)-1, fmt.Sprint(len(meeting)))
				}
				start = end
			}
		}
		w.hold(meeting)
		d, p := create(t, w.contacts...), db.Params{Delta: 10, K: 2}
		found := allGatherings(t, d, p)
		checkGuarantees(t, found, must(collect(d.Search(ctx, p, db.Filter{}))), db.DefaultMaxOverlap)
		rows += len(found)
	}
	if rows > 4*meetings {
		t.Errorf("%d meetings have %d rows", meetings, rows)
	}
}
