package explorer

import (
	"bytes"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
)

// The names and shapes of these answers are promises, so they are spelt out.
func TestAnswers(t *testing.T) {
	o := create(t, db.Batch{Clock: dates, Contacts: meeting(monday, 900, "Ada", "Bo", "Cy")}, db.Params{Delta: 600, K: 2, MinSize: 3})
	o.Name = "study"
	id := db.Plex{Start: monday, End: monday + 900, Members: []string{"Ada", "Bo", "Cy"}}.ID()
	expand := strings.NewReplacer(
		"PLEX", `"id":"`+id+`","start":"2025-03-10T09:00:00Z","end":"2025-03-10T09:15:00Z","members":["Ada","Bo","Cy"]`,
		"TEAMS", `"attributes":{"team":{"Ada":"red","Bo":"blue"}}`,
		"MET", `"contacts":4,"met":[["@00:00Z","@00:00Z"],["@05:00Z","@05:00Z"],["@10:00Z","@10:00Z"],["@15:00Z","@15:00Z"]],"missing":[]`)
	for target, want := range map[string]string{
		"info": `{"name":"study","vertices":3,"contacts":8,"first":"@00:00Z","last":"@15:00Z","dates":true,"unit_ns":"1000000000","tick_ns":"1000000000",` +
			`"result_sets":[{"delta":"600","k":2,"pad":false,"min_size":3,"min_duration":"0","state":"current","temporary":false}],` +
			`"attributes":{"team":["\u003cimg src=x onerror=alert(1)\u003e\u003cb\u003e\"\u0026","blue","red"]},` +
			`"colour":"team","calendar":true,"timezone":"UTC","offsets":[{"from":1710061200,"seconds":0}],"temporary":false,"max_plexes":1000000,"start":""}`,
		"window?to=2025-03-10T10:05%2B01:00":  `{"from":"","to":"@05:00Z"}`,
		"picture":                             `{"total":1,"total_people":3,"from":"","to":"","people":["Ada","Bo","Cy"],"circles":[3],"plexes":[{PLEX}],TEAMS}`,
		"labels?search=B":                     `{"labels":["Bo"]}`,
		"labels?search=x":                     `{"labels":[]}`,
		"histogram?of=contacts&bins=2":        `{"bins":[{"from":"@00:00Z","to":"@09:59Z","count":4},{"from":"@10:00Z","to":"@19:59Z","count":4}]}`,
		"histogram?bins=2":                    `{"bins":[{"from":"@00:00Z","to":"@09:59Z","count":1},{"from":"@10:00Z","to":"@19:59Z","count":1}]}`,
		"histogram?min-size=4":                `{"bins":[]}`,
		"plexes":                              `{"total":1,"plexes":[{PLEX}],TEAMS}`,
		"plexes?measure=true&min-isolation=1": `{"total":1,"plexes":[{PLEX,"first_contact":"@00:00Z","last_contact":"@15:00Z","inside":8,"outside":0,"isolation":1}],TEAMS}`,
		"download?measure=true&format=jsonl": `{"id":"` + id + `","start":"@00:00Z","end":"@15:00Z","size":3,"members":["Ada","Bo","Cy"],` +
			`"first_contact":"@00:00Z","last_contact":"@15:00Z","inside":8,"outside":0,"isolation":1}`,
		"exposure?vertex=Ada&scan=20&delta=10m&min-size=3": `{"exposure":[{"vertex":"Cy","contacts":4,"contact_time":"80","first_contact":"@00:00Z","last_contact":"@15:00Z","group_time":"901"},` +
			`{"vertex":"Bo","contacts":0,"contact_time":"0","first_contact":null,"last_contact":null,"group_time":"901"}],"attributes":{"team":{"Bo":"blue"}}}`,
		"chance?delta=10m&null=swap&draws=1&show=team": `{"chance":[{"statistic":"person_time","observed":0,"mean":0,"low":0,"high":0,"p":1},` +
			`{"statistic":"gatherings","observed":0,"mean":0,"low":0,"high":0,"p":1},{"statistic":"largest_core","observed":0,"mean":0,"low":0,"high":0,"p":1},` +
			`{"statistic":"same_team","observed":null,"mean":null,"low":null,"high":null,"p":null}],"attributes":{"team":{}}}`,
		"trace?vertex=Ada":               `{"trace":[{"vertex":"Cy","time":"@00:00Z","generation":1,"source":"Ada"},{"vertex":"Bo","time":"@05:00Z","generation":2,"source":"Cy"}],TEAMS}`,
		"recurring?by=10m&min-periods=2": `{"recurring":[{"size":3,"periods":2,"first":"@00:00Z","last":"@10:00Z","members":["Ada","Bo","Cy"]}],TEAMS}`,
		"plexes?min-size=4":              `{"total":0,"plexes":[],"attributes":{"team":{}}}`,
		"companions?vertex=Cy":           `{"companions":[{"vertex":"Ada","time":"900","plexes":1},{"vertex":"Bo","time":"900","plexes":1}],TEAMS}`,
		"companions?limit=1":             `{"companions":[{"vertex":"Ada","time":"900","plexes":1}],"attributes":{"team":{"Ada":"red"}}}`,
		"missing":                        `{"missing":[{"u":"Ada","v":"Bo","time":"900","plexes":1}],TEAMS}`,
		"missing?delta=5m&min-size=3":    `{"missing":[{"u":"Ada","v":"Bo","time":"900","plexes":1}],TEAMS}`, // which is not stored
		"stats?bins=1": `{"stats":[{"by":"size","size":3,"min_duration":null,"max_duration":null,"from":null,"to":null,"plexes":1},` +
			`{"by":"duration","size":null,"min_duration":"600","max_duration":"1199","from":null,"to":null,"plexes":1},` +
			`{"by":"time","size":null,"min_duration":null,"max_duration":null,"from":"@00:00Z","to":"@19:59Z","plexes":1}],"attributes":{"team":{}}}`,
		"evidence?id=" + id: `{PLEX,"pairs":[{"u":"Ada","v":"Bo","contacts":0,"met":[],"missing":[["@00:00Z","@15:00Z"]]},` +
			`{"u":"Ada","v":"Cy",MET},{"u":"Bo","v":"Cy",MET}],TEAMS}`,
	} {
		want = strings.ReplaceAll(expand.Replace(want), "@", "2025-03-10T09:") + "\n"
		if got := record(o, http.MethodGet, "/api/"+target).Body.String(); got != want {
			t.Errorf("%s:\n got %swant %s", target, got, want)
		}
	}
}

func TestPagesAndDownloadsAgreeWithQuery(t *testing.T) {
	padded := db.Params{Delta: 600, K: 2, Pad: true}
	o := create(t, weekWithVariants(), tenMinutes, padded)
	d := openToRead(t, o)
	const tuesday = monday + day - 9*3600
	for query, f := range map[string]db.Filter{
		"vertex=&from=":                     {},
		"sort=size":                         {Sort: db.BySize},
		"sort=duration&pad=true":            {Sort: db.ByDuration},
		"vertex=Bo&vertex=Dee":              {Vertices: []string{"Bo", "Dee"}},
		"min-size=6":                        {MinSize: 6},
		"max-size=5&min-duration=30m":       {MaxSize: 5, MinDuration: new(int64(1800))},
		"from=2025-03-11&to=1741769999.25":  {From: new(int64(tuesday)), To: new(int64(monday + 2*day - 1))},
		"without=Ada&without=a7":            {Without: []string{"Ada", "a7"}},
		"any-vertex=Ada&any-vertex=a7":      {AnyVertex: []string{"Ada", "a7"}},
		"where=team%3Dred":                  {Where: []db.Attribute{{Name: "team", Value: "red"}}},
		"at=2025-03-10T09:30":               {From: new(int64(monday + 1800)), To: new(int64(monday + 1800))},
		"on=2025-03-11":                     {From: new(int64(tuesday)), To: new(int64(tuesday + day - 1))},
		"to=2025-03-11T10:00&window=inside": {To: new(int64(monday + day + 3600)), Window: db.Inside},
		"distinct=true":                     {Distinct: true},
		"max-overlap=0.9&sort=person-time":  {Distinct: true, MaxOverlap: new(0.9), Sort: db.ByPersonTime},
		"t=1&cachebuster=2&_=3":             {},
	} {
		set := db.Selector{Pad: new(strings.Contains(query, "pad"))}
		var want, got []string
		for p, err := range d.Query(t.Context(), set, f) {
			check(t, err)
			want = append(want, p.ID())
		}
		for offset := 0; offset <= len(want); offset += 7 {
			page := get[plexesBody](t, o, fmt.Sprintf("/api/plexes?%s&limit=7&offset=%d", query, offset))
			if page.Total != int64(len(want)) {
				t.Errorf("%s: total %d, want %d", query, page.Total, len(want))
			}
			for _, p := range page.Plexes {
				got = append(got, p.ID)
			}
		}
		if len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", query, got, want)
		}
		var file bytes.Buffer
		check(t, output.WritePlexes(&file, output.TSV, output.Clock{Clock: dates}, output.PlexLayout{}, d.Query(t.Context(), set, f)))
		if got := record(o, http.MethodGet, "/api/download?format=tsv&"+query).Body.String(); got != file.String() {
			t.Errorf("%s: downloaded %q, want %q", query, got, &file)
		}
	}
}

func TestTheNameIsQuotedForAShell(t *testing.T) {
	o := create(t, week())
	o.Name = "-d ~.tplex"
	if got := get[infoBody](t, o, "/api/info").ShellName; got != "'./-d ~.tplex'" {
		t.Errorf("got %s", got)
	}
}

func TestCompletionIgnoresCaseAndAccents(t *testing.T) {
	o := create(t, week())
	for query, want := range map[string][]string{
		"search=EM":         {"Emma", "Émile", "Noemi"},
		"search=em&limit=2": {"Emma", "Émile"},
		"search=a1&limit=2": {"a1", "a10"},
	} {
		if got := get[labelsBody](t, o, "/api/labels?"+query).Labels; !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", query, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	o := create(t, week(), tenMinutes, db.Params{Delta: 600, K: 4, MinSize: 1})
	for target, want := range map[string]struct {
		status int
		text   string
	}{
		"plexes?k=2&limit=501":               {400, "limit"},
		"plexes?k=2&limit=0":                 {400, "limit"},
		"plexes?k=2&offset=10001":            {400, "offset"},
		"plexes?k=2&sort=name":               {400, "none of duration, isolation, person-time, size, start"},
		"plexes?k=2&from=noon":               {400, "from"},
		"plexes?k=2&min-duration=-1":         {400, "negative"},
		"plexes?k=2&min-size=2":              {400, "minimum size is 5"},
		"plexes?k=2&vertex=100%":             {400, "malformed"},
		"plexes?k=2&vertex=Ada;x":            {400, "malformed"},
		"download?k=2&vertex=100%":           {400, "malformed"},
		"info?%":                             {400, "malformed"},
		"plexes?k=2&k=4":                     {400, "one value"},
		"plexes?k=2&vertx=Ada":               {400, "did you mean vertex"},
		"plexes?k=2&vertex[]=Ada":            {400, "did you mean vertex"},
		"plexes?k=2&Min_Size=6":              {400, "did you mean min-size"},
		"plexes?k=2&form=1":                  {400, "did you mean from"},
		"plexes?K=2":                         {400, "did you mean k"},
		"plexes?k=2&distinct=maybe":          {400, "distinct"},
		"plexes?k=2&timezone=Mars":           {400, "Mars"},
		"plexes?k=2&at=1&from=1":             {400, "cannot be combined"},
		"picture?k=2&people=1001":            {400, "people"},
		"picture?k=2&limit=5001":             {400, "limit"},
		"plexes?k=2&without=Zed":             {404, "Zed"},
		"labels?limit=501":                   {400, "limit"},
		"companions?k=2&limit=501":           {400, "limit"},
		"stats?k=2&by=year":                  {400, "none of day, week, month"},
		"stats?k=2&by=day&bins=3":            {400, "cannot be combined"},
		"missing?k=3":                        {409, "no stored result set"},
		"missing?delta=10m":                  {409, "several"},
		"histogram?k=2&bins=4097":            {400, "bins"},
		"download?k=2&format=gexf":           {400, "format"},
		"download?k=4":                       {400, "at most 5000000"},
		"evidence?k=2":                       {400, "id"},
		"evidence?k=2&id=1-0123456789abcdef": {404, "no such plex"},
		"plexes?k=2&vertex=Zed":              {404, "Zed"},
		"plexes":                             {409, "several"},
		"plexes?k=3":                         {409, "no stored result set"},
	} {
		w := record(o, http.MethodGet, "/api/"+target)
		if body := w.Body.String(); w.Code != want.status || !strings.HasPrefix(body, `{"error":`) || !strings.Contains(body, want.text) {
			t.Errorf("%s: got %d %s, want %v", target, w.Code, body, want)
		}
	}
	if w := record(o, http.MethodPost, "/api/info"); w.Code != http.StatusMethodNotAllowed {
		t.Errorf("POST: status %d", w.Code)
	}
}

func TestEvidenceIsBounded(t *testing.T) {
	people := []string{"y", "z"}
	for i := range 32 {
		people = append(people, fmt.Sprint(i))
	}
	const length = 300 * (maxSpans + 10)
	o := create(t, db.Batch{Clock: db.Clock{Unit: time.Second, Tick: time.Second}, Contacts: meeting(0, length, people...)}, tenMinutes)
	e := get[evidenceBody](t, o, "/api/evidence?id="+get[plexesBody](t, o, "/api/plexes").Plexes[0].ID)
	if len(e.Pairs) != maxRows || e.Pairs[0].U != "y" {
		t.Fatalf("got %d pairs, first %v; want %d, first the missing one", len(e.Pairs), e.Pairs[0], maxRows)
	}
	if met := e.Pairs[1].Met; len(met) > maxSpans || met[0][0] != "0" || met[len(met)-1][1] != fmt.Sprint(length) {
		t.Errorf("met in %v", met)
	}
}

func TestTheFirstColoursAreOfTheAttributeThatTellsWhoMeets(t *testing.T) {
	contacts := slices.Concat(meeting(monday, 0, "a", "b", "c", "d"), meeting(monday, 0, "e", "f", "g", "h"), []db.Contact{{Time: monday, U: "a", V: "e"}})
	o := create(t, db.Batch{Clock: dates, Contacts: contacts})
	attributes := db.Attributes{"age": {}, "city": {}, "room": {}, "surname": {}}
	for i, label := range strings.Split("abcdefgh", "") {
		attributes["age"][label] = fmt.Sprint(i % 2)
		attributes["city"][label] = "Lyon"
		attributes["room"][label] = fmt.Sprint(i / 4)
		attributes["surname"][label] = label
	}
	d, err := db.Open(o.Name, db.Options{})
	check(t, err)
	check(t, d.Annotate(t.Context(), attributes))
	check(t, d.Close())
	if got := get[infoBody](t, o, "/api/info").Colour; got != "room" {
		t.Errorf("got %q", got)
	}
}

func TestCommonValuesAreTheMostFrequent(t *testing.T) {
	values := map[string]string{"one": "z", "other": "z"}
	for _, c := range "abcdefghijklmnop" {
		values[string(c)] = string(c)
	}
	if got := strings.Join(commonValues(db.Attributes{"x": values})["x"], ""); got != "abcdefghijkz" {
		t.Errorf("got %s", got)
	}
}

func TestGatheringsComeWithTheAttributesOfTheirVisitors(t *testing.T) {
	contacts := slices.Concat(meeting(monday, 7200, "a", "b", "c", "d", "e"), meeting(monday+3600, 0, "a", "b", "c", "d", "e", "Ada"))
	o := create(t, db.Batch{Clock: dates, Contacts: contacts})
	answer := record(o, http.MethodGet, "/api/gatherings?delta=10m&vertex=Ada").Body.String()
	if !strings.Contains(answer, `"visitors":["Ada"]`) || !strings.Contains(answer, `"Ada":"red"`) {
		t.Error(answer)
	}
}
