package input

import (
	"io"
	"io/fs"
	"time"

	"github.com/tplexdb/tplex/db"
)

// Options settle what a file leaves open, and choose its rows. The zero value detects everything, and takes all.
type Options struct {
	// Database is the one that the contacts or attributes are for. It may be nil if that is still empty.
	// Times are put on its clock, and labels are compared with its own.
	Database *db.DB

	// Columns gives them their roles, in file order ("u,v,_,time") or by header name ("time=ts,u=From,v=To,v=Cc").
	// A row holds u and v, or members, or u and a place.
	Columns       string
	Header        string // "yes" or "no"
	Delimiter     string // one character, "tab" or "space"
	ListSeparator string // between the labels in a cell of v or members: one character, or "none"
	Encoding      string // an IANA or WHATWG name

	TimeFormat   string        // a strftime pattern, or dmy, mdy, excel, decimal-point or decimal-comma
	Timezone     string        // of dates without one: an IANA name or an offset
	TimeUnit     time.Duration // of bare numbers
	Resolution   time.Duration // times are rounded down to a multiple of it
	ExclusiveEnd bool          // whatever lasts stops just before its end
	Static       bool          // there are no times, and every contact is at 0

	Stay     time.Duration // how long a sighting without an end or a duration lasts
	MaxCrowd int           // more at one place or in one group are an error; 0 means 1000

	Keep           []string // conditions that a row must meet, such as "metres<=4"
	IgnoreVertices []string // labels that stand for no vertex, such as "NA"
	FoldCase       bool     // labels that differ only by case, width, outer spaces or a final full stop are one

	SkipBadRows bool      // count the rows that cannot be read, instead of failing
	BadRows     io.Writer // receives the rows that SkipBadRows skips

	// Memory is that of [db.Options], of which reading takes a part that an ingest leaves free.
	// Sightings that do not fit wait in TempDir.
	Memory   int64
	TempDir  string
	Stdin    io.Reader               // what the path "-" reads; os.Stdin if nil
	Progress func(done, total int64) // in input bytes; total is 0 if unknown
	Opened   func(fs.FileInfo)       // is told of each file that is opened, so that no output replaces it
}

// Validate reports wrong values without reading any file.
func (o Options) Validate() error {
	_, err := o.parse()
	return err
}
