package input

import (
	"io"
	"io/fs"
	"maps"
	"strings"
	"time"

	"github.com/tplexdb/tplex/db"
)

// Options settle what a file leaves open, and choose its rows. The zero value detects everything, and takes all.
//
// Columns, Header, Delimiter and Timezone take the text of a flag, and each has a typed twin. If both are set, they must agree.
type Options struct {
	// Database is the one that the contacts or attributes are for. It may be nil if that is still empty.
	// Times are put on its clock, and labels are compared with its own.
	Database *db.DB

	Roles         Roles          // of the columns, by header name
	HasHeader     *bool          // whether the first row is a header
	CellSeparator rune           // an ASCII character; a space stands for any run of blanks
	Zone          *time.Location // of dates without one; UTC if nil

	// Columns, which goes without Roles, gives them in file order ("u,v,_,time") or by header name ("time=ts,u=From,v=To,v=Cc").
	Columns   string
	Header    string // HasHeader as "yes" or "no"
	Delimiter string // CellSeparator as one character, "tab" or "space"
	Timezone  string // Zone as an IANA name or an offset

	ListSeparator string // between the labels in a cell of v or members: one character, or "none"
	EventWords    string // what the cells of an event say for a start and for an end, as in "kommt,geht", if they are not usual words
	Encoding      string // an IANA or WHATWG name

	TimeFormat   string        // a strftime pattern, or dmy, mdy, excel, decimal-point or decimal-comma
	TimeUnit     time.Duration // of bare numbers
	Resolution   time.Duration // times are rounded down to a multiple of it
	RoundNearest bool          // they are rounded to the nearest multiple instead, and halves up
	ExclusiveEnd bool          // whatever lasts stops just before its end
	OpenEnd      string        // when spells without an end stop: a time, or "last" for the last one in the input
	Origin       string        // the date from which times that are numbers count
	Static       bool          // there are no times, and every contact is at 0

	Stay     time.Duration // how long a sighting without an end or a duration lasts
	Distance float64       // within which two positions meet: in the unit of X and Y, or in metres for degrees
	Place    string        // where all rows of a file were seen: at "one" place, or at that of its "file" or its "folder"
	MaxCrowd int           // more at one place or in one group are an error; 0 means 1000

	// KeepSightings has the source yield sightings and positions as they are, in [db.Batch.Sightings], and not their contacts.
	// [db.DB.Ingest] then keeps them, and pairs them also with those of other ingests, as the command does.
	KeepSightings bool

	Keep           []string // conditions that a row must meet, such as "metres<=4"
	IgnoreVertices []string // labels that stand for no vertex, such as "NA"
	FoldCase       bool     // labels that differ only by case, width, outer spaces or a final full stop are one

	SkipBadRows bool      // count the rows that cannot be read, instead of failing
	BadRows     io.Writer // receives the rows that SkipBadRows skips

	// Memory is that of [db.Options], of which reading takes a part that an ingest leaves free.
	// Sightings that do not fit wait in TempDir.
	Memory   int64
	TempDir  string
	Workers  int                     // goroutines that parse text; 0 means one for each CPU
	Stdin    io.Reader               // what the path "-" reads; os.Stdin if nil
	Progress func(done, total int64) // in input bytes; total is 0 if unknown
	Opened   func(fs.FileInfo)       // is told of each file that is opened, so that no output replaces it
}

// Roles name the header cells of the columns that make a contact. Those that are left empty are detected.
// A row holds U and V, or Members, or U and a Place, or U and two coordinates.
type Roles struct {
	Time          string
	Date          string // the day, where Time is only the time of day
	End, Duration string // at most one of them
	EndDate       string // the day, where End is only the time of day
	Event         string // whether a spell starts or ends at Time
	U             string
	MoreU         []string // further parts of its label, such as a last name
	V             []string // U meets each
	Members       []string // all meet each other
	Place         []string // together they name one place, such as a building and a room
	X, Y          string   // on a plane
	Lon, Lat      string   // in degrees
}

// byRole returns the names under the words that --columns has for their roles.
func (r Roles) byRole() map[string][]string {
	names := map[string][]string{
		"time": {r.Time}, "date": {r.Date}, "end": {r.End}, "duration": {r.Duration},
		"end_date": {r.EndDate}, "event": {r.Event},
		"u": append([]string{r.U}, r.MoreU...), "v": r.V, "members": r.Members, "place": r.Place,
		"x": {r.X}, "y": {r.Y}, "lon": {r.Lon}, "lat": {r.Lat},
	}
	maps.DeleteFunc(names, func(_ string, columns []string) bool { return strings.Join(columns, "") == "" })
	return names
}

// Validate reports wrong values without reading any file.
func (o Options) Validate() error {
	_, err := o.parse()
	return err
}
