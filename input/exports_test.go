package input

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// An export is a file in testdata/exports, in the manner of one that some program writes.
type export struct {
	file    string
	options Options
	counts  string // of vertices, pairs and contacts; empty if it must stop
	says    string // a part of its error or its warnings; empty if there must be none
	offers  string // the flags that its error offers
}

const (
	calendarMembers = "members=Meeting Organizer,members=Required Attendees,end=End Time"
	attendance      = "u=Name,time=Join Time,end=Leave Time"
	slashedTimes    = "%Y-%m-%d/%H:%M"
)

var exports = []export{
	{file: "calendar-export.csv", says: `"Required Attendees" holds lists`},
	{file: "calendar-export.csv", options: Options{Columns: calendarMembers, Resolution: 15 * time.Minute}, counts: "4 5 26", says: `"Optional Attendees" was not read`},
	{file: "calendar-export.csv", options: Options{Columns: calendarMembers + ",members=Optional Attendees", Resolution: 15 * time.Minute}, counts: "4 6 35"},
	{file: "split-end.csv", options: Options{Resolution: 30 * time.Minute}, counts: "3 3 110"},
	{file: "split-end.csv", options: Options{Columns: "end=End Time", Resolution: 30 * time.Minute}, counts: "3 3 110"},
	{file: "split-end.csv", options: Options{Columns: "end_date=End Date", Resolution: 30 * time.Minute}, counts: "3 3 110"},
	{file: "split-end.csv", options: Options{Columns: "date,time,end_date,end,u,v", Resolution: 30 * time.Minute}, counts: "3 3 110"},
	{file: "plus-minus.txt", counts: "3 3 6", says: "--columns u,v,event,time"},
	{file: "plus-minus.txt", options: Options{Columns: "u,v,event,time"}, counts: "3 3 93"},
	{file: "plus-minus.txt", options: Options{Columns: "u,v,event,time", ExclusiveEnd: true}, counts: "3 3 90"},
	{file: "open-end.csv", counts: "4 4 42", says: "1 spell without an end"},
	{file: "open-end-na.csv", counts: "4 4 42", says: "1 spell without an end"},
	{file: "open-end.csv", options: Options{OpenEnd: "last"}, counts: "4 4 60"},
	{file: "open-end-na.csv", options: Options{OpenEnd: "last"}, counts: "4 4 60"},
	{file: "open-end-na.csv", options: Options{OpenEnd: "30"}, counts: "4 4 70"},
	{file: "chat-quiet-day.json", says: `only one column, "user", holds people`},
	{file: "ampersand.csv", options: Options{Columns: "u,v,time,end", TimeFormat: slashedTimes}, counts: "4 2 122", says: "--list-separator"},
	{file: "ampersand.csv", options: Options{Columns: "u,v,time,end", TimeFormat: slashedTimes, ListSeparator: "&"}, counts: "3 3 244"},
	{file: "dimacs.clq", counts: "5 5 5"},
	{file: "dimacs.clq", options: Options{Static: true}, counts: "5 5 5"},
	{file: "matrix-market.mtx", counts: "5 5 5"},
	{file: "matrix-market.mtx", options: Options{Static: true}, counts: "5 5 5"},
	{file: "count-line.txt", options: Options{Static: true}, counts: "6 6 6", says: "--header yes"},
	{file: "count-line.txt", options: Options{Static: true, Header: "yes"}, counts: "4 5 5"},
	{file: "timeset.csv", says: `"timeset" holds intervals`},

	{file: "edited-date.csv", says: "T-501 was at reef-n at 2023-06-03 04:10:00", offers: "--columns u=tagName,place=station,time=heardDateUTC"},
	{file: "edited-date.csv", options: Options{Columns: "u=tagName,place=station,time=heardDateUTC", Stay: 10 * time.Minute}, counts: "4 2 542"},
	{file: "edited-date.csv", options: Options{Columns: "u=tagName,place=station,time=recordEditedDate"}, counts: "4 6 6", says: `"heardDateUTC" was not read`},
	{file: "floor-zone.csv", says: "floor      place   1 | 2"},
	{file: "floor-zone.csv", options: Options{Columns: "place=zone", Stay: 5 * time.Minute}, counts: "4 6 1628", says: "place=zone,place=floor"},
	{file: "floor-zone.csv", options: Options{Columns: "place=floor,place=zone", Stay: 5 * time.Minute}, counts: "4 2 482"},
	{file: "two-part-name.csv", says: "LastName"},
	{file: "two-part-name.csv", options: Options{Columns: "u=FirstName,place=location", Stay: 10 * time.Minute}, counts: "3 3 903", says: "u=FirstName,u=LastName"},
	{file: "two-part-name.csv", options: Options{Columns: "u=FirstName,u=LastName,place=location", Stay: 10 * time.Minute}, counts: "4 4 1324"},
	{file: "ward-moves.csv", says: "curr_unit   u, v, place"},
	{file: "ward-moves.csv", options: Options{Columns: "u=patient_no,place=curr_unit,time=intime,end=outtime"}, counts: "3 3 28804"},
	{file: "ward-stays.csv", says: "3107 was at Larch", offers: "--columns u=patient_no,place=first_unit,time=intime,end=outtime"},
	{file: "ward-stays.csv", options: Options{Columns: "u=patient_no,place=first_unit,time=intime,end=outtime"}, counts: "5 4 25204"},
	{file: "file-changes.log", says: "/src/oven.c"},
	{file: "file-changes.log", options: Options{Columns: "time,u,_,place", Stay: 30 * time.Minute}, counts: "4 2 2702"},
	{file: "commit-subjects.txt", says: "share no label"},
	{file: "hub-snapshots.txt", says: "do not show which column"},
	{file: "hub-snapshots.txt", options: Options{Columns: "u,v,time"}, counts: "10 9 9", says: "two-sided"},

	{file: "one-meeting.csv", says: "u and --place"},
	{file: "one-meeting.csv", options: Options{Columns: attendance, Place: "one"}, counts: "4 5 5285"},
	{file: "one-meeting-summary.csv", says: "two tables"},
	{file: "one-meeting-summary.csv", options: Options{Columns: attendance, Place: "one"}, counts: "4 5 5285", says: "skipped 2 rows above"},
	{file: "joined-left.csv", says: "User Action  event"},
	{file: "joined-left.csv", options: Options{Place: "one", Stay: 3 * time.Minute}, counts: "3 3 243", says: "event=User Action"},
	{file: "joined-left.csv", options: Options{Columns: "event=User Action", Place: "one"}, counts: "3 3 4083"},
	{file: "one-place.csv", options: Options{Place: "one", Stay: 5 * time.Minute}, counts: "3 2 182"},
	{file: "readers", options: Options{Place: "file", Stay: time.Minute}, counts: "4 4 134"},
	{file: "chat", says: `only one column, "user", holds people`},
	{file: "chat", options: Options{Place: "folder", Stay: 5 * time.Minute, Resolution: time.Minute}, counts: "3 3 17"},
	{file: "nested-scan.jsonl", says: "data.wearer, data.heard"},
	{file: "nested-scan.jsonl", options: Options{Columns: "u=data.wearer,v=data.heard"}, counts: "3 3 5"},
	{file: "meeting-chat.txt", says: "a transcript, not a table"},
	{file: "nbsp-dates.csv", counts: "3 3 3"},

	{file: "zoom-participants.csv", says: "u and --place"},
	{file: "zoom-participants.csv", counts: "3 3 613",
		options: Options{Columns: "u=Name (Original Name),time=Join Time,end=Leave Time", Place: "one", Keep: []string{"In Waiting Room=No"}}},
	{file: "teams-report.csv", says: "two tables"},
	{file: "teams-report.csv", options: Options{Columns: "u=Name,time=First Join,end=Last Leave", Place: "one"}, says: "two tables"},
	{file: "teams-report.csv", options: Options{Columns: attendance, Place: "one", Resolution: time.Minute}, counts: "3 3 12", says: "rows above the header"},
	{file: "phone-chat.txt", says: "a transcript"},
	{file: "irc.log", says: "a transcript"},
	{file: "chat-table.csv", says: "found no two columns of vertices"},
	{file: "messenger.json", says: "found no two columns of vertices"},
	{file: "messenger.json", options: Options{Columns: "u=from", Place: "one", Stay: time.Minute}, counts: "2 1 2"},
	{file: "calendar-events.json", says: "attendees.email"},
	{file: "calendar-events.json", counts: "4 4 11",
		options: Options{Columns: "members=attendees.email,time=start.dateTime,end=end.dateTime", Resolution: 15 * time.Minute}},
	{file: "connectivity.txt", options: Options{Columns: "time,_,u,v,event", Resolution: time.Second}, counts: "3 3 29"},
	{file: "link-state.csv", counts: "3 2 4", says: "event=state"},
	{file: "link-state.csv", options: Options{Columns: "event=state"}, counts: "3 2 11"},
	{file: "friendships.csv", counts: "3 2 3", says: "event=action"},
	{file: "friendships.csv", options: Options{Columns: "event=action", OpenEnd: "last", Resolution: 24 * time.Hour}, counts: "3 2 8"},
	{file: "door-log.csv", says: "Event Type   event"},
	{file: "door-log.csv", options: Options{Columns: "u=Cardholder,place=Door,event=Event Type", Resolution: time.Minute}, counts: "2 1 3"},
	{file: "stempeluhr.csv", says: "found no two columns of vertices"},
	{file: "stempeluhr.csv", options: Options{Columns: "u=Vorname,u=Nachname,place=Raum,event=Buchung"}, says: "--event-words"},
	{file: "stempeluhr.csv", options: Options{Columns: "u=Vorname,u=Nachname,place=Raum,event=Buchung", EventWords: "kommt,geht"}, counts: "2 1 121"},
	{file: "transfers.csv", says: "careunit     place"},
	{file: "transfers.csv", options: Options{Columns: "u=subject_id,place=careunit,time=intime,end=outtime", Resolution: time.Hour}, counts: "3 2 4"},
	{file: "bed-moves.csv", says: "to_ward"},
	{file: "detections.csv", says: "A69-1601-11 was at VR2W-1001", offers: "--columns 'u=Transmitter,place=Receiver,time=Date and Time (UTC)'"},
	{file: "timetable.csv", says: "Building  place"},
	{file: "timetable.csv", options: Options{Columns: "u=Student,place=Building,place=Room", Resolution: time.Hour}, counts: "3 2 4"},
	{file: "pens.csv", options: Options{Columns: "u=animal,place=pen,time=date_in,end=date_out", Resolution: 24 * time.Hour}, counts: "3 3 11", says: "place=pen,place=farm"},
	{file: "shifts.csv", says: "Clock Out   end"}, // the night shift fails the trial
	{file: "scans.csv", says: "scanner      u, v, place"},
	{file: "scans.csv", options: Options{Columns: "time=scan_time"}, counts: "3 3 3", says: `"upload_time" was not read`},
	{file: "scans.csv", options: Options{Columns: "time=scan_time,_=upload_time"}, counts: "3 3 3"},
	{file: "two-names-each.csv", options: Options{Columns: "u=sender_first,u=sender_last,v=recipient_first,v=recipient_last"}, counts: "4 4 4"},
	{file: "day-and-second.csv", counts: "3 3 3", says: `"day" was not read`},
	{file: "year-month-day.csv", counts: "3 3 3", says: `"month" was not read`},
	{file: "talks.csv", counts: "4 3 3", says: `"c" was not read, but may hold a third vertex`},
	{file: "duration.csv", counts: "3 2 2", says: "duration=duration"},
	{file: "spells.csv", options: Options{OpenEnd: "last"}, counts: "3 3 21"},
}

func TestExports(t *testing.T) {
	for _, e := range exports {
		got, err := readAll(t.Context(), e.options, "testdata/exports/"+e.file)
		counts, said := got.counts(), strings.Join(got.Warnings, "\n")
		if err != nil {
			counts, said = "", fmt.Sprint(err)
		}
		if _, offered := follow(err); counts != e.counts || offered != e.offers || !strings.Contains(said, e.says) || e.says == "" && said != "" {
			t.Errorf("%s with %q: got %q and\n%s\nwant %q, %q and %q", e.file, e.options.Columns, counts, said, e.counts, e.says, e.offers)
		}
	}
}
