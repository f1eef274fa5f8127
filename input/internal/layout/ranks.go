package layout

import (
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// The words of header names. Of two plain names for time, the one listed first wins.
const (
	timeWords     = "timestamp time t ts datetime unixtime unixts epoch tstamp stamp when timestep date day step frame"
	startWords    = "start begin onset started starttime tstart"
	endWords      = "end stop terminus finish until ended endtime tend"
	leaveWords    = "out outtime exit leave left depart departure departed disconnect disconnected checkout logout last discharge discharged dischtime ende bis fin"
	zoneWords     = "utc gmt z zulu local tz zone cet cest bst est edt et cst cdt mst mdt pst pdt pt ist jst aest ortszeit locale"
	spanWords     = "at of in utc unix ns us ms s sec second seconds min minute minutes hour hours days contact call event session"
	sourceWords   = "source src from sender caller actor ego origin tail"
	targetWords   = "target tgt dst dest destination to recipient receiver callee alter partner head"
	sourceMarks   = "u i a 1" // after a stem, as in node1
	targetMarks   = "v j b 2"
	vertexWords   = "id node vertex user person individual ind name label tag participant address email number animal agent device p n v"
	otherWords    = "weight weights w rating count score rssi duration length amount value sign idx index unnamed"
	measuredWords = "lat latitude lon lng longitude distance metres meters speed temperature price" // where the cells have fractions
)

// Each rank function returns how well a name fits a role: the higher the better, and 0 not at all.

const (
	startRank = 3
	plainRank = 4 // of an endpoint whose name can be nothing else
)

func timeRank(name string) int {
	plain := strings.Fields(timeWords)
	i := slices.Index(plain, strings.Join(table.Words(name), ""))
	switch {
	case endRank(name) > 0:
		return 0
	case i >= 0 && i <= slices.Index(plain, "date"):
		return startRank + len(plain) - i
	case namesBound(name, startWords):
		return startRank
	case table.HasWord(name, "time timestamp ts t datetime date epoch at"):
		return 2
	case i >= 0:
		return 1
	}
	return 0
}

func endRank(name string) int {
	if namesBound(name, endWords) {
		return 1
	}
	return 0
}

// namesBound reports whether a name is a start or an end in time: end_minute is, and end_station is not.
func namesBound(name, boundWords string) bool {
	return table.HasWord(name, boundWords) &&
		!slices.ContainsFunc(table.Words(name), func(word string) bool { return !table.IsOneOf(word, boundWords+" "+timeWords+" "+spanWords) })
}

// endpointRank ranks a name for the endpoint of a contact that has the given words, and the given marks after a stem.
func endpointRank(name, sideWords, marks string) int {
	all := table.Words(name)
	rest := slices.DeleteFunc(slices.Clone(all), func(word string) bool { return len(all) > 1 && table.IsOneOf(word, vertexWords) })
	switch {
	case len(rest) != 1:
		return 0
	case table.IsOneOf(rest[0], sideWords) && len(all) == 1:
		return plainRank + 1
	case table.IsOneOf(rest[0], marks) && len(all) == 1 && table.IsOneOf(rest[0], "u v i j"):
		return plainRank
	case !table.IsOneOf(rest[0], sideWords+" "+marks) || len(all) == 1 && table.AllDigits(rest[0]):
		return 0
	case slices.Contains(all, "id"):
		return 3
	}
	return 2
}

func sourceRank(name string) int { return endpointRank(name, sourceWords, sourceMarks) }
func targetRank(name string) int { return endpointRank(name, targetWords, targetMarks) }

// bestNamed returns the free columns whose names rank highest.
func bestNamed(header []string, taken columns, rank func(string) int) (best []int) {
	top := 1
	for position, name := range header {
		if r := rank(name); r >= top && !slices.Contains(taken[:], position) {
			if r > top {
				top, best = r, nil
			}
			best = append(best, position)
		}
	}
	return best
}

// namedColumns fills the open roles for which a header has a name. It also returns columns whose names rank the same, if any.
func namedColumns(header []string, c columns, static bool) (_ columns, tie []int) {
	fill := func(r role, rank func(string) int) {
		if c.has(r) {
			return
		}
		switch best := bestNamed(header, c, rank); {
		case len(best) == 2 && r == roleU && c.shape() == Pairs && !c.has(roleV) && table.IsOneOf(strings.ToLower(header[best[0]]+header[best[1]]), "ui iu"):
			c[roleU], c[roleV] = best[0], best[1] // user and item
		case len(best) == 1:
			c[r] = best[0]
		case len(best) > 1:
			tie = best
		}
	}
	if c.shape() == Pairs && !c.has(roleV) && bestNamed(header, c, targetRank) == nil {
		c = namedShape(header, c)
	}
	if c.shape() == Pairs || c.shape() == Sightings {
		fill(roleU, sourceRank)
	}
	if c.shape() == Pairs {
		fill(roleV, targetRank)
	}
	if !static {
		fill(roleTime, timeRank)
	}
	return c, tie
}

// namedShape takes a header at its word if it has the very names of the roles: members, or u and place.
func namedShape(header []string, c columns) columns {
	members, u, place := indexOfName(header, "members"), indexOfName(header, "u"), indexOfName(header, "place")
	switch {
	case members != absent && !c.has(roleU) && bestNamed(header, c, sourceRank) == nil && !slices.Contains(c[:], members):
		c[roleMembers] = members
	case place != absent && u != absent && !slices.Contains(c[:], place):
		c[rolePlace] = place
	}
	return c
}
