// Sample writes the invented office of testdata: its people, and a week of their badges' contacts.
package main

//go:generate go run . ../../testdata

import (
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

type person struct{ name, team, role string }

var people = []person{
	{"Amara", "platform", "lead"}, {"Björn", "platform", "engineer"}, {"Chen", "platform", "engineer"},
	{"Dara", "platform", "engineer"}, {"Émile", "platform", "engineer"}, {"Farah", "platform", "intern"},
	{"Greta", "product", "lead"}, {"Hugo", "product", "designer"}, {"Inès", "product", "designer"},
	{"Jonas", "product", "engineer"}, {"Keiko", "product", "engineer"}, {"Luis", "product", "analyst"},
	{"Maya", "support", "lead"}, {"Noor", "support", "agent"}, {"Oskar", "support", "agent"},
	{"Priya", "support", "engineer"}, {"Ramón", "support", "agent"}, {"Zoë", "support", "analyst"},
}

const (
	monday = iota
	tuesday
	wednesday
	thursday
	friday
)

const (
	sampling       = 2 // minutes between a badge's readings
	longestSilence = 8 // minutes between two readings of a pair that sits together
	chatsPerDay    = 24
)

// A meeting is some people who face each other from one minute of the week to another.
type meeting struct {
	from, to int
	members  []string
	apart    [2]string // two members who never face each other
}

func minuteOf(day, hour, minute int) int { return (day*24+hour)*60 + minute }

func meet(day, hour, minute, length int, members string) meeting {
	from := minuteOf(day, hour, minute)
	return meeting{from: from, to: from + length, members: strings.Fields(members)}
}

// calendar returns the week's meetings, which a search of the sample should find.
func calendar(random *rand.Rand) []meeting {
	planning := meet(tuesday, 14, 0, 60, "Amara Chen Greta Hugo Luis Maya")
	planning.apart = [2]string{"Chen", "Hugo"}
	meetings := []meeting{
		planning,
		// Lunch.
		meet(monday, 12, 30, 36, "Björn Farah Inès Noor Zoë"),
		meet(tuesday, 12, 24, 40, "Björn Farah Inès Jonas Noor Zoë"),
		meet(wednesday, 12, 30, 34, "Björn Émile Inès Noor Zoë"),
		meet(friday, 12, 20, 56, "Björn Farah Inès Keiko Noor Ramón Zoë"),
		// The incident room, with the two leads who come in for a briefing.
		meet(thursday, 13, 40, 150, "Amara Björn Dara Keiko Priya"),
		meet(thursday, 15, 0, 20, "Amara Björn Dara Greta Keiko Maya Priya"),
	}
	away := map[int]string{monday: "Oskar", wednesday: "Luis", friday: "Émile"}
	for day := monday; day <= friday; day++ {
		for i, team := range []string{"support", "platform", "product"} {
			standUp := meet(day, 9, 20*i, 10+sampling*random.IntN(4), "")
			for _, p := range people {
				if p.team == team && p.name != away[day] {
					standUp.members = append(standUp.members, p.name)
				}
			}
			meetings = append(meetings, standUp)
		}
		meetings = addChats(meetings, day, away[day], random)
	}
	return meetings
}

// addChats adds a day's short talks between two people who are both free.
func addChats(meetings []meeting, day int, away string, random *rand.Rand) []meeting {
	for wanted := len(meetings) + chatsPerDay; len(meetings) < wanted; {
		u, v := people[random.IntN(len(people))], people[random.IntN(len(people))]
		chat := meet(day, 8, 20+sampling*random.IntN(280), sampling*random.IntN(6), u.name+" "+v.name)
		unlikely := u.team != v.team && random.IntN(4) > 0
		if u != v && u.name != away && v.name != away && !unlikely && !slices.ContainsFunc(meetings, chat.clashes) {
			meetings = append(meetings, chat)
		}
	}
	return meetings
}

func (m meeting) clashes(other meeting) bool {
	const walk = 12 // minutes that a person needs between two meetings
	return m.from <= other.to+walk && other.from <= m.to+walk &&
		slices.ContainsFunc(m.members, func(name string) bool { return slices.Contains(other.members, name) })
}

// readings returns a meeting's lines. Badges miss many readings, but never the first or the last:
// ragged ends would split each meeting into dozens of nearly equal groups.
func (m meeting) readings(random *rand.Rand) (lines []string) {
	week := time.Date(2025, time.March, 10, 0, 0, 0, 0, time.UTC)
	for i, u := range m.members {
		for _, v := range m.members[i+1:] {
			if m.apart == [2]string{u, v} {
				continue
			}
			for minute := m.from; ; minute = min(m.to, minute+sampling*(1+random.IntN(longestSilence/sampling))) {
				at := week.Add(time.Duration(minute) * time.Minute).Format("2006-01-02T15:04:05")
				lines = append(lines, at+","+min(u, v)+","+max(u, v))
				if minute == m.to {
					break
				}
			}
		}
	}
	return lines
}

// files returns the sample's files by name.
func files() map[string]string {
	random := rand.New(rand.NewPCG(2025, 3))
	var contacts, staff []string
	for _, m := range calendar(random) {
		contacts = append(contacts, m.readings(random)...)
	}
	slices.Sort(contacts)
	for _, p := range people {
		staff = append(staff, p.name+","+p.team+","+p.role)
	}
	return map[string]string{
		"office.csv":        "time,from,to\n" + strings.Join(slices.Compact(contacts), "\n") + "\n",
		"office_people.csv": "name,team,role\n" + strings.Join(staff, "\n") + "\n",
	}
}

func main() {
	directory := "testdata"
	if len(os.Args) > 1 {
		directory = os.Args[1]
	}
	for name, text := range files() {
		if err := os.WriteFile(filepath.Join(directory, name), []byte(text), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}
