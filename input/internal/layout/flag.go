package layout

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/tplexdb/tplex/internal/flagtext"
)

// restMark ends a list whose last role takes all the remaining cells of a row, as in time,members...
const restMark = "..."

// A Flag is the value of --columns: a list in file order, a map of roles to header names, or nothing.
type Flag struct {
	listed, byName bool

	// items are a list's words or a map's names, and roles gives each item its role.
	items []string
	roles assignment
}

// ParseFlag reads the value of --columns.
func ParseFlag(text string, o *Options) (Flag, error) {
	f := Flag{roles: noRoles}
	if text == "" {
		return f, f.finish(o)
	}
	if err := f.parse(text, o); err != nil {
		return f, fmt.Errorf("--columns %s: %w; write a list such as u,v,_,time or a map such as time=ts,u=from,v=to", text, err)
	}
	return f, nil
}

// NamedColumns returns the Flag that gives roles, such as "time" or "v", the columns with some header names.
func NamedColumns(names map[string][]string, o *Options) (Flag, error) {
	f := Flag{byName: true, roles: noRoles}
	for _, word := range slices.Sorted(maps.Keys(names)) {
		for _, name := range names[word] {
			if err := f.add(word, name); err != nil {
				return f, err
			}
		}
	}
	return f, f.finish(o)
}

func (f *Flag) parse(text string, o *Options) error {
	f.byName = slices.ContainsFunc(flagtext.Split(text), func(item string) bool {
		_, _, hasValue := flagtext.Cut(item)
		return hasValue
	})
	f.listed = !f.byName
	if f.listed {
		text, f.roles.takesRest = strings.CutSuffix(text, restMark)
	}
	for _, item := range flagtext.Split(text) {
		word, name, _ := flagtext.Cut(item)
		if err := f.add(strings.TrimSpace(word), flagtext.Unquote(strings.TrimSpace(name))); err != nil {
			return err
		}
	}
	return f.finish(o)
}

func (f *Flag) add(word, name string) error {
	r, isRole := parseRole(word)
	switch {
	case f.byName && !isRole:
		return fmt.Errorf("%q is none of %s", word, strings.Join(roleNames[:], ", "))
	case f.byName && name == "":
		return fmt.Errorf("%s lacks a header name", word)
	case f.byName && slices.Contains(f.items, name):
		return fmt.Errorf("%s occurs twice", name)
	case isRole && f.roles.has(r) && !slices.Contains(manyRoles, r):
		return fmt.Errorf("%s occurs twice", word)
	case isRole && (f.byName || r != roleUnused):
		f.roles = f.roles.with(r, len(f.items))
	}
	f.items = append(f.items, cmp.Or(name, word))
	return nil
}

func parseRole(word string) (role, bool) {
	word = strings.ToLower(word)
	synonyms := map[string]string{"t": "time", "start": "time", "member": "members"}
	r := slices.Index(roleNames[:], cmp.Or(synonyms[word], word))
	return role(r), r >= 0
}

// finish makes a date without a time of day the time or the end, and checks that the roles go together.
func (f *Flag) finish(o *Options) error {
	c := &f.roles
	if !c.has(roleTime) {
		c.columns[roleTime], c.columns[roleDate] = c.columns[roleDate], absent
	}
	if !c.has(roleEnd) {
		c.columns[roleEnd], c.columns[roleEndDate] = c.columns[roleEndDate], absent
	}
	if f.listed && indexOfName(o.Kept, "event") != absent { // then the word only names its column
		c.columns[roleEvent] = absent
	}
	if o.HasPlace && !c.has(rolePlace) {
		c.columns[rolePlace] = byFlag
	}
	if f.listed && slices.ContainsFunc(shapeRoles, c.has) { // then x and its like only name their columns, for --keep
		for _, r := range coordinateRoles {
			c.columns[r] = absent
		}
	}
	shapeRole := c.others()[0]
	isRival := func(r role) bool { return c.has(r) && !slices.Contains(c.others(), r) }
	switch {
	case o.HasPlace && slices.ContainsFunc([]role{roleV, roleMembers, roleX, roleLon}, c.has):
		return errors.New("--place goes with u, and not with v, members or coordinates")
	case slices.ContainsFunc(slices.Concat(shapeRoles, coordinateRoles), isRival):
		return errors.New("v, members, place, x with y, and lon with lat exclude each other")
	case c.shape() == Positions && slices.ContainsFunc(c.others(), c.lacks):
		return errors.New("x goes with y, and lon with lat")
	case c.has(roleMembers) && c.has(roleU):
		return errors.New("members go without u, so name its column as members too")
	case c.has(roleEnd) && c.has(roleDuration), c.HasEvents() && (c.has(roleEnd) || c.has(roleDuration)):
		return errors.New("end, duration and event exclude each other")
	case o.Static && slices.ContainsFunc(timeRoles, c.has):
		return errors.New("--static reads no times")
	case f.listed && !c.hasVertices():
		return errors.New("it needs u and v, or u and place, or members")
	case f.listed && !c.complete(o.Static):
		return errors.New("it needs time, or else --static")
	case c.takesRest && (c.shape() > Groups || !slices.Contains(c.of(shapeRole), len(f.items)-1)):
		return errors.New(restMark + " may follow only a last v or members")
	}
	return nil
}

// ByName reports whether the flag refers to a header.
func (f *Flag) ByName() bool { return f.byName }

// OtherNames returns the words of a list that are no roles. They name columns for --keep.
func (f *Flag) OtherNames() (names []string) {
	for position, item := range f.items {
		if !f.roles.uses(position) && item != "_" && item != "" {
			names = append(names, item)
		}
	}
	return names
}

// DottedNames returns the names in --columns and --keep that may lead into the objects of JSON.
func (o *Options) DottedNames() []string {
	names := slices.Compact(slices.Sorted(slices.Values(slices.Concat(o.Columns.items, o.Kept))))
	return slices.DeleteFunc(names, func(name string) bool { return !strings.Contains(name, ".") })
}

// locate returns the roles that the flag gives in a table. It also returns a name that the header lacks, if any.
func (f *Flag) locate(header []string) (a assignment, missing string) {
	if f.listed {
		return f.roles, ""
	}
	a = noRoles
	a.columns[rolePlace] = min(absent, f.roles.columns[rolePlace]) // byFlag stays
	for r := range roleCount {
		for _, item := range f.roles.of(r) {
			position := indexOfName(header, f.items[item])
			if position == absent {
				missing = f.items[item]
			}
			a = a.with(r, position)
		}
	}
	return a, missing
}

// indexOfName finds a name as it is spelled, or else in any letter case.
func indexOfName(names []string, name string) int {
	if position := slices.Index(names, name); position != absent {
		return position
	}
	return slices.IndexFunc(names, func(other string) bool {
		return strings.EqualFold(norm.NFC.String(other), norm.NFC.String(name))
	})
}
