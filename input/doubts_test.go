package input

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"
)

var field = regexp.MustCompile(`\{[^}]*\}`)

// rowsOf writes a header, if there is one, and some random rows. A row has these at hand:
// {a} and {b} are two different numbers below 12, {p} is one below 3, {i} counts the rows, {r} is below 100,
// {t} is a date, {e} a later one and {s} Unix time, {x} a fraction, and {one|two} one of some words.
func rowsOf(header, row string, rows int) string {
	random := rand.New(rand.NewPCG(uint64(len(row)), uint64(rows)))
	lines := []string{header}
	for i := range rows {
		ends, now := random.Perm(12), time.Date(2024, 5, 6, 9, i, 7, 0, time.UTC)
		values := map[string]any{
			"{a}": ends[0], "{b}": ends[1], "{c}": ends[2], "{p}": random.IntN(3), "{i}": i,
			"{t}": now.Format(time.DateTime), "{e}": now.Add(time.Duration(5+random.IntN(9)) * time.Minute).Format(time.DateTime), "{s}": now.Unix(),
		}
		lines = append(lines, field.ReplaceAllStringFunc(row, func(name string) string {
			switch name {
			case "{r}":
				return fmt.Sprint(random.IntN(100))
			case "{x}":
				return fmt.Sprintf("%.5f", 50+random.Float64())
			}
			if value, ok := values[name]; ok {
				return fmt.Sprint(value)
			}
			return pick(random, strings.Split(strings.Trim(name, "{}"), "|")...)
		}))
	}
	return strings.TrimLeft(strings.Join(lines, "\n"), "\n") + "\n"
}

var offeredFlags = regexp.MustCompile(`pass (--columns ('[^']*'|\S+)( --static)?)`)

// Each of these files stops. It must offer the given flags, which must read it, or else none.
func TestOtherShapesStop(t *testing.T) {
	for _, c := range []struct{ header, row, flags string }{
		{"tag,antenna,timestamp", "{a},{p},{s}", "--columns u=tag,place=antenna,time=timestamp"},
		{"Date,Time,PIT,Nestbox,Species", "2024-05-06,9:{10|20|30}:00,0F{a},N{p},GRETI", "--columns u=PIT,place=Nestbox,date=Date,time=Time"},
		{"transmitter,receiver,datetime", "A69-{a},VR2W-{p},{t}", "--columns u=transmitter,place=receiver,time=datetime"},
		{"read,badge,name,door,direction,time", "{i},B{a},Name {a},D{p},{in|out},{t}", ""},
		{"client_mac,ap_name,ssid,session_start,session_end", "0a:{a},AP-{p},guest,{t},{e}", "--columns u=client_mac,place=ap_name,time=session_start,end=session_end"},
		{"session_id,user,ap,connect_time,disconnect_time,bytes", "s{i},u{a},AP{p},{t},{e},{r}", "--columns u=user,place=ap,time=connect_time,end=disconnect_time"},
		{"device,bssid,time,duration", "d{a},b{p},{s},9{r}", "--columns u=device,place=bssid,time=time,duration=duration"},
		{"patient,ward,admitted,discharged", "P{a},W{p},{t},{e}", "--columns u=patient,place=ward,time=admitted,end=discharged"},
		{"Guest Name,Room,From,To", "G {a},{p},{t},{e}", "--columns 'u=Guest Name,place=Room,time=From,end=To'"},
		{"lintu,paikka,aika", "v{a},o{p},{t}", ""},
		{"Zeit,Gerät,Raum", "{t},{a},{p}", "--columns u=Gerät,place=Raum,time=Zeit"},
		{"", "{u0 50.5 8.5 v0|u0 51.5 9.5 v1|u0 52.5 7.5 v2|u1 50.5 8.5 v0|u1 52.5 7.5 v2} {s}", ""},
		{"", "{s} r{p} b{a}", ""},
		{"user,checkin_time,lat,lon,venue_id", "{a},{t},5{p}.5,1{p}.25,v{p}", "--columns u=user,place=venue_id,time=checkin_time"},

		{"student,course,date", "s{a},c{p},2024-05-0{1|2}", "--columns u=student,place=course,time=date"},
		{"student_id,class,date,status", "{a},{p},2024-05-0{1|2},{Present|Present|Absent}", ""},
		{"person,event", "p{a},e{p}", "--columns u=person,place=event --static"},
		{"paper_id,author_id,year", "{p},{a},201{p}", "--columns u=author_id,place=paper_id,time=year"},
		{"title,authors,year", `Paper {i},"A{a}, X.; A{b}, X.{|; A99, Y.}",20{10|11}`, "--columns members=authors,time=year"},
		{"date,room,attendees", "{t},R{p},p{a};p{b};p{c}", "--columns members=attendees,time=date"},
		{"date,attendees", "{t},p{a};p{b};p{c}", "--columns members=attendees,time=date"},
		{"start,end,organizer,attendees", `{t},{e},p{a}@x,"p{b}@x, p{c}@x"`, ""},
		{"date,ids", "{t},p{a} p{b}{| q}", "--columns members=ids,time=date"},
		{"date,from,to1,to2", "{t},p{a},p{b},p{c}", ""},
		{"date,actor1,actor2,actor3", "{t},p{a},p{b},p{c}", "--columns members=actor1,members=actor2,members=actor3,time=date"},
		{"date,person1,person2,person3", "{t},p{a},p{b},p{c}", "--columns members=person1,members=person2,members=person3,time=date"},
		{"year,author_1,author_2,author_3", "201{p},p{a},p{b},p{c}", "--columns members=author_1,members=author_2,members=author_3,time=year"},
		{"", "{s} {a} {b} {c}", ""},
		{"", "{s} p{a} p{b}{| p1| p2| p3 p4}", ""},

		{"userId,movieId,rating,timestamp", "{a},{r},{1|2|3.5},{s}", "--columns u=userId,place=movieId,time=timestamp"},
		{"user,item,time", "{a},{p},{i}", "--columns u=user,place=item,time=time"},
		{"", "u{a} m{r} {2|4|4|5} {s}", ""},
		{"customer,product,date,price", "c{a},p{r},{t},{x}", "--columns u=customer,place=product,time=date"},

		{"Name,Number,Type,Date,Duration", "N{a},+4917{a},{Incoming|Outgoing|Missed},{t},{r}", ""},
		{"interaction,direction,correspondent_id,datetime,call_duration,antenna_id", "{call|text},{in|out},c{a},{t},{r},{p}", ""},
		{"", "{t},{sent|received},p{a}", ""},
		{"Datum,Rufnummer,Richtung,Dauer", "{t},0171{a},{ein|aus},{r}", ""},
		{"User Email,Join Time,Role", "p{a}@x,{t},{host|guest}", ""},
		{"", "{s} me p{a}", ""},

		{"id,time,x,y", "{a},{i},{r},{r}", "--columns u=id,x=x,y=y,time=time"},
		{"frame,track,x,y", "{i},{a},{r},{r}", ""},
		{"animal,timestamp,lat,lon", "a{a},{t},{x},{x}", "--columns u=animal,lon=lon,lat=lat,time=timestamp"},
		{"event-id,visible,timestamp,location-long,location-lat,sensor-type,tag-local-identifier,individual-local-identifier,study-name", "77{i},true,{t},{x},{x},gps,{a},Stork {a},Storks", "--columns u=individual-local-identifier,lon=location-long,lat=location-lat,time=timestamp"},
		{"collar,site,datetime,easting,northing", "{a},Park,{t},{x},{x}", "--columns u=collar,x=easting,y=northing,time=datetime"},
		{"", "{s} a{a} {x} {x}", ""},

		{",g1,g2,g3,g4,g5", "b{i},{0|1},{0|1},{0|1},{0|1},{0|1}", ""},
		{"name,2024-05-06,2024-05-07,2024-05-08", "n{i},{x|},{x|x|},{P|A}", ""},
		{"date,ann,bo,cy,di", "{t},{0|1},{0|1},{0|1},{0|1}", ""},
		{"", "{0|1} {0|1} {0|1} {0|1} {0|1} {0|1}", ""},
	} {
		for _, rows := range []int{25, rounds(120)} {
			content := rowsOf(c.header, c.row, rows)
			_, err := readText(t, content, Options{})
			o, offered := follow(err)
			if err == nil || offered != c.flags {
				t.Errorf("%d rows of %s %s:\ngot %v\nwant the flags %q", rows, c.header, c.row, err, c.flags)
				continue
			}
			if offered == "" || o.Distance != 0 { // these rows seldom have one time
				continue
			}
			if got, err := readText(t, content, o); err != nil || len(got.Warnings) > 0 {
				t.Errorf("%s with %s: %v, %q", c.header, c.flags, err, got.Warnings)
			}
		}
	}
}

// follow returns the flags that a refusal offers, if any, and the options of a user who takes its advice.
func follow(refusal error) (o Options, flags string) {
	message := fmt.Sprint(refusal)
	offer := offeredFlags.FindStringSubmatch(message)
	if offer == nil {
		return o, ""
	}
	o = Options{Columns: strings.Trim(offer[2], "'"), Static: offer[3] != ""}
	if strings.Contains(message, "--stay") {
		o.Stay = time.Hour
	}
	if strings.Contains(message, "--distance") {
		o.Distance = 50
	}
	return o, offer[1]
}

func TestTablesWithoutContacts(t *testing.T) {
	check(t, []example{
		{name: "adjacency", content: ",a,b,c\na,0,0.5,12\nb,0.5,0,3\nc,12,3,0\n", fails: "matrix"},
		{name: "adjacency of numbers", content: "id,1,2,3\n1,0,7,2\n2,7,0,3\n3,2,3,0\n", fails: "matrix"},
		{name: "as R writes it", content: "a b c\na 0 5 2\nb 5 0 3\nc 2 3 0\n", fails: "matrix"},
		{name: "marks", content: rowsOf(",g1,g2,g3,g4,g5", "b{i},{0|1},{0|1},{0|1},{0|1},{0|1}", 25), fails: "matrix"},
		{name: "bare adjacency", content: "0 5 2 9\n5 0 3 4\n2 3 0 6\n9 4 6 0\n", fails: "matrix"},
		{name: "Pajek", content: "*Vertices 2\n1 a\n2 b\n*Edges\n1 2 7\n", fails: ":4: the file holds two tables"},
		{name: "traits", content: rowsOf("time,logger_id,species,sex", "{t},2200,{finch|junco},{F|M}", 2), fails: "do not show which"},
		{name: "vertices", content: rowsOf("", "14{i}\t{1A|1B|2A}\t{F|M}", 60), fails: "tplex annotate"},
	})
}

// These are edge lists, although their names or their other columns are those of other shapes.
func TestEdgeListsAreNotDoubted(t *testing.T) {
	for _, c := range []struct{ header, row string }{
		{"time,bird,other,feeder", "{t},b{a},b{b},f{p}"},
		{"time,sensor,seen,rssi", "{s},s{a},s{b},-{r}"},
		{"time,station,neighbour", "{s},{a},{b}"},
		{"t,x,y", "{i},{a},{b}"},
		{"id,when,x,y", "{i},{t},n{a},n{b}"},
		{"time,winner,loser,lat,lon", "{t},b{a},b{b},{x},{x}"},
		{"time,person1,person2,room", "{t},p{a},p{b},r{p}"},
		{"time,wer,wen", "{t},Mary {a},Mary {b}"},
		{"time,wer,wen", `{t},"({a}, 1)","({b}, 1)"`},
		{"time,id1,id2,class1,class2", "{s},{a},{b},c{p},c{0|1|2}"},
		{"time,wer,wen,place", "{t},p{a},p{b},r{p}"},
		{"time,wer,wen,members", "{t},p{a},p{b},{r}"},
		{"time,user,peer,direction", "{t},p{a},p{b},{sent|received}"},
		{"time,wer,wen,f1,f2,f3", "{s},p{a},p{b},{0|1},{0|1},{0|1}"},
		{"", "{s} {a} {b} {1|2|3}"},
		{"", "{a} {b} {1|2|3} {s}"},
		{"", "{s} {a} {b} {MED|NUR} {MED|NUR|PAT}"},
		{"", "{s} p{a} p{b} {x} {x}"},
		{"", `{s},"Doe, J{a}","Doe, J{b}"`},
		{"", "{s},-1{a},-1{b}"},
	} {
		for _, rows := range []int{25, rounds(120)} {
			got, err := readText(t, rowsOf(c.header, c.row, rows), Options{})
			if err != nil || len(got.contacts) != rows || len(got.Warnings) > 0 || strings.Count(got.pairs(), " ") < 15 {
				t.Errorf("%d rows of %s %s: got %v, %q, %q", rows, c.header, c.row, err, got.Layouts, got.Warnings)
			}
		}
	}
}

// Words do not overlap by chance, so a few shared ones outweigh a name that is also that of a place.
func TestSharedWordsOutweighNames(t *testing.T) {
	check(t, []example{
		{name: "proximity tags", content: "time,reader,tag\n1,a,b\n2,c,d\n3,b,e\n4,f,g\n", want: "1 a b|2 c d|3 b e|4 f g"},
		{name: "x and y", content: "zeit,x,y\n100,39,7\n120,7,37\n140,37,12\n", want: "100 39 7|120 7 37|140 37 12"},
		{name: "citations", content: "time,paper,cited\n1,b,a\n2,c,b\n3,d,e\n", want: "1 b a|2 c b|3 d e"},
		{name: "numbers may", content: "time,reader,tag\n10,1,2\n20,3,4\n30,2,5\n40,6,7\n", fails: `only one column, "tag"`},
	})
}

func TestTwoSides(t *testing.T) {
	twoSided := rowsOf("", "{s} a{a} b{p}", 5000)
	for _, c := range []struct {
		name    string
		files   []string
		options Options
		says    string
	}{
		{name: "usual names", files: []string{"a", "t src dst\n" + twoSided}, says: "warning: two-sided"},
		{name: "chosen", files: []string{"a", twoSided}, options: Options{Columns: "time,u,v"}, says: "warning: two-sided"},
		{name: "only a placeholder is shared", files: []string{"a", twoSided + "1800000000 NA b1\n1800000000 a1 NA\n"}, says: "share no label"},
		{name: "shared after the sample", files: []string{"a", twoSided + "1800000000 b1 a1\n"}},
		{name: "shared in the next file", files: []string{"a", twoSided, "b", "1800000000 b1 a1\n1800000001 b2 b1\n"}},
		{name: "beside an edge list", files: []string{"a", "t,u,v\n1800000000,a,b\n1800000001,b,c\n", "b", twoSided}, says: "b: column 2 and column 3 share no label"},
		{name: "named as ends", files: []string{"a", "t source_page target_page\n" + rowsOf("", "{s} a{a} b{p}", 30)}, says: "warning: two-sided"},
		{name: "two numberings", files: []string{"a", rowsOf("", "{a}\t{r}\t{s}", 900)}, says: "warning: user 1 would be item 1"},
		{name: "ratings", files: []string{"a", rowsOf("", "{a}\t{r}\t{1|2|3|4|4|5}\t{s}", 900)}, says: "user 1 would be item 1"},
		{name: "one person's log", files: []string{"a", rowsOf("t,from,to", "{s},me,p{a}\n{s},p{b},me", 20)}, says: `warning: "me" is in every contact`},
		{name: "and another's", files: []string{"a", rowsOf("t,from,to", "{s},me,p{a}\n{s},p{b},me", 20), "b", "t,from,to\n1800000000,p1,p2\n"}},
		{name: "numbered edges", files: []string{"a", rowsOf("Source,Target,Id", "p{a},p{b},{i}", 20)}, says: `warning: took "Id" for the time`},
	} {
		got, err := readAll(t.Context(), c.options, writeFiles(t, c.files...))
		said := strings.Join(got.Warnings, "\n")
		says, isWarning := strings.CutPrefix(c.says, "warning: ")
		if !isWarning && err != nil {
			said = err.Error()
		}
		if !strings.Contains(said, says) || says == "" && said != "" || (err != nil) != (says != "" && !isWarning) {
			t.Errorf("%s: got %q, %v; want %q", c.name, got.Warnings, err, c.says)
		}
	}
}

// An offer must not take one of several times, unless the others only repeat it.
func TestOtherTimes(t *testing.T) {
	for _, c := range []struct {
		other  string // beside a time of 9:00:07 on 6 May 2024, and each later minute
		offers bool
	}{
		{"{t}", true}, {"2024-05-06", true}, {"2024-05-0{5|6}", true},
		{"{e}", false}, {"2023-0{1|2}-01", false}, {"17000000{10|99}", false},
	} {
		_, err := readText(t, rowsOf("tag,room,edited,heard", "t{a},r{p},{t},"+c.other, 25), Options{})
		if _, offered := follow(err); err == nil || (offered != "") != c.offers {
			t.Errorf("beside %s: got %v", c.other, err)
		}
	}
}

func TestCountLine(t *testing.T) {
	for content, warns := range map[string]bool{"3 2\n1 2\n2 3\n": true, "3 2\n1 2\n2 4\n": false, "3 1\n1 2\n2 3\n": false, "3 2\na b\nb c\n": false} {
		if got := must(readText(t, content, Options{Static: true})); strings.Contains(fmt.Sprint(got.Warnings), "counts the vertices") != warns {
			t.Errorf("%q: got %q", content, got.Warnings)
		}
	}
}

func TestNumberedHeader(t *testing.T) {
	check(t, []example{
		{name: "strangers", content: "0,1,2\n41,42,100\n42,43,120\n41,43,140\n", want: "100 41 42|120 42 43|140 41 43"},
		{name: "may be a contact", content: "0,1,2\n20,1,3\n40,2,3\n", want: "0 1 2|20 1 3|40 2 3", note: "--header yes"},
		{name: "blanks", content: "0 1 2\n20 3 4\n40 4 5\n60 3 5\n", want: "0 1 2|20 3 4|40 4 5|60 3 5"},
	})
}
