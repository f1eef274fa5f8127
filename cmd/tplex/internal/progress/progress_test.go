package progress

import (
	"bytes"
	"math"
	"testing"
	"testing/synctest"
	"time"

	"github.com/mattn/go-runewidth"
)

func TestRender(t *testing.T) {
	half := status{title: "Searching", detail: "1,204 plexes", share: 0.5, left: 75 * time.Second}
	for _, c := range []struct {
		status status
		width  int
		want   string
	}{
		{half, 53, "Searching  █████░░░░░   50%  1,204 plexes  1m15s left"},
		{half, 45, "Searching   50%  1,204 plexes  1m15s left"},
		{half, 16, "Searching   50%…"},
		{status{title: "a\x1b", detail: "12 contacts", share: -1}, 80, `a\u001b  12 contacts`},
		{status{title: "Reading", share: math.NaN()}, 80, "Reading"},
		{status{title: "Reading", share: 1.2}, 23, "Reading  ████████  100%"},
	} {
		if got := c.status.render(c.width); got != c.want {
			t.Errorf("got  %q\nwant %q", got, c.want)
		}
	}
	half.title = "読み込み"
	for width := range 100 {
		if line := half.render(width); runewidth.StringWidth(line) > width {
			t.Errorf("%q is wider than %d", line, width)
		}
	}
}

func TestTimeLeft(t *testing.T) {
	var s status
	for i, step := range []struct {
		share float64
		want  string
	}{
		{0, ""}, {0.625, ""}, // a resumed run
		{0.75, "20s left"}, {0.75, "40s left"}, {1, ""},
		{0.25, ""}, // a new phase
		{0.25 + 1.0/1024, "2h07m left"}, {0.25 + 1.0/65536, "11 days left"}, {0.25 + 1e-15, "months left"}, {-1, ""},
	} {
		s.share = step.share
		s.estimate(time.Unix(int64(10*i), 0))
		if timeLeft(s.left) != step.want {
			t.Errorf("step %d: got %q, want %q", i, timeLeft(s.left), step.want)
		}
	}
}

// The clock in these tests is the fake one of synctest.
func TestDrawing(t *testing.T) {
	for name, c := range map[string]struct {
		start func(*bytes.Buffer) *Bar
		phase time.Duration
		want  string
	}{
		"no terminal": {func(out *bytes.Buffer) *Bar { return Start(out, "Reading") }, time.Second, ""},
		"short task":  {startOnTerminal, 140 * time.Millisecond, ""},
		"long task":   {startOnTerminal, 340 * time.Millisecond, "\rReading  9\rSorting   \rSorting\rSorting\r       \r"},
	} {
		synctest.Test(t, func(t *testing.T) {
			var out bytes.Buffer
			bar := c.start(&out)
			bar.Update(-1, "9")
			time.Sleep(c.phase)
			bar.Retitle("Sorting")
			time.Sleep(c.phase)
			bar.Stop()
			bar.Stop()
			if out.String() != c.want {
				t.Errorf("%s: got %q, want %q", name, out.String(), c.want)
			}
		})
	}
}

func startOnTerminal(out *bytes.Buffer) *Bar { return StartAnywhere(out, "Reading") }
