package layout

import (
	"errors"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// coordinateWords are the usual words in the names of coordinates.
var coordinateWords = map[role]string{
	roleX: "x easting", roleY: "y northing",
	roleLon: "lon lng long longitude längengrad longitud 経度 经度 долгота",
	roleLat: "lat latitude breitengrad latitud 緯度 纬度 широта",
}

// trackNames are what Movebank and AIS call the one that moves, the best first: a tag may pass from one animal to the next.
var trackNames = []string{"individual local identifier", "individual id", "tag local identifier", "mmsi"}

// namedCoordinates returns the one pair of columns that a header names as coordinates. Degrees go first, since x and y may be a map's.
func namedCoordinates(header []string) (a assignment, found bool) {
	for _, pair := range [][]role{{roleLon, roleLat}, {roleX, roleY}} {
		a = noRoles
		for _, r := range pair {
			if best := bestNamed(header, a.columns, func(name string) int { return coordinateRank(name, r) }); len(best) == 1 {
				a = a.with(r, best[0])
			}
		}
		if !slices.ContainsFunc(pair, a.lacks) {
			return a, true
		}
	}
	return noRoles, false
}

// coordinates returns the columns that are named as such, if they hold numbers.
func (s *survey) coordinates() (a assignment, found bool) {
	a, found = namedCoordinates(s.header)
	if !found || s.profiles[a.columns[a.others()[0]]].Kind != times.Number {
		return noRoles, false
	}
	return a, true
}

// mayBePositions reports whether a table that was guessed to hold pairs has coordinates, and a column for who is at them.
func (s *survey) mayBePositions(guessed columns) bool {
	if _, areNamed := s.coordinates(); areNamed {
		return slices.ContainsFunc(s.people(), func(column int) bool { return column != guessed[roleTime] })
	}
	mayMove := func(column int) bool { return !slices.Contains(guessed[:], column) && s.distinct(column) > 1 }
	return s.areCoordinates(guessed[roleU], guessed[roleV]) && slices.ContainsFunc(s.people(), mayMove)
}

func coordinateRank(name string, r role) int {
	switch words := table.Words(name); {
	case !table.HasWord(name, coordinateWords[r]):
		return 0
	case len(words) == 1 || words[0] == "location": // Movebank's location-long goes before its argos:lon1
		return 2
	}
	return 1
}

// namedTrack returns the column that has one of the trackNames, or absent.
func namedTrack(header []string) int {
	for _, known := range trackNames {
		if column := slices.IndexFunc(header, func(name string) bool { return strings.Join(table.Words(name), " ") == known }); column != absent {
			return column
		}
	}
	return absent
}

// namePositions fills the coordinates, if the flags say that the rows are such.
func (l *Layout) namePositions() {
	if named, found := namedCoordinates(l.names); found && l.options.HasDistance && !slices.ContainsFunc(l.others(), l.has) {
		for _, r := range named.others() {
			l.columns[r] = named.columns[r]
		}
	}
}

// checkDistance fails unless --distance and positions come together.
func (l *Layout) checkDistance() error {
	switch {
	case l.options.HasDistance == (l.shape() == Positions):
		return nil
	case l.options.HasDistance:
		return errors.New("--distance is for positions, but no columns hold coordinates: name them, as in --columns u=ID,x=X,y=Y, or with lon and lat")
	case l.InDegrees():
		return errors.New("the rows are positions: say within how many metres two meet, as in --distance 50")
	}
	return errors.New("the rows are positions: say within what distance two meet, in the unit of x and y, as in --distance 50")
}
