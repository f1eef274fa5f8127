package db

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

var (
	millisecondTicks = Clock{Unit: time.Second, Tick: time.Millisecond}
	minuteTicks      = Clock{Unit: time.Second, Tick: time.Minute}
	sampleClocks     = []Clock{
		wholeSeconds, millisecondTicks, minuteTicks,
		{Unit: time.Second, Tick: time.Nanosecond},
		{Unit: time.Second, Tick: 1500 * time.Millisecond},
		{Unit: time.Microsecond, Tick: time.Microsecond},
		{Unit: time.Hour, Tick: 15 * time.Minute},
		{Unit: 1e18, Tick: 1},
	}
)

func TestClockValidate(t *testing.T) {
	for _, clock := range sampleClocks {
		if err := clock.validate(); err != nil {
			t.Errorf("%+v: %v", clock, err)
		}
	}
	for _, clock := range []Clock{{}, {Unit: 1}, {Unit: -1, Tick: 1}, {Unit: time.Minute, Tick: time.Second}, {Unit: 1 << 19, Tick: 1}} {
		if clock.validate() == nil {
			t.Errorf("%+v passes for valid", clock)
		}
	}
}

func TestClockParseDuration(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "600": 600_000, "010": 10_000, ".5": 500, "2.": 2000, "1e3": 1e6, "1E+3": 1e6, "1e-3": 1,
		"10m": 600_000, "10min": 600_000, "1h30m": 5_400_000, "1.5h": 5_400_000, "7d": 604_800_000, "1w": 604_800_000,
		"2000us": 2, "2000µs": 2, "3000000ns": 3, "4e15": MaxTime,
	} {
		if got, err := millisecondTicks.ParseDuration(text); got != want || err != nil {
			t.Errorf("ParseDuration(%q) = %d, %v; want %d", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"": "neither", "m": "neither", "1h30": "neither", "3y": "neither", "0x10": "neither", "1/2": "neither",
		"--1": "neither", "1e999": "neither", "-1": "negative", "-5m": "negative",
		"1500us": "use 0.001 or 0.002", "4000000000000000.001": "out of range", "1e99": "out of range",
	} {
		if _, err := millisecondTicks.ParseDuration(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("ParseDuration(%q) fails with %v; want %q", text, err, want)
		}
	}
}

func TestClockParseTime(t *testing.T) {
	for text, want := range map[string][2]int64{
		"120": {2, 2}, "90": {1, 2}, "-90": {-2, -1}, "-240e18": {-MaxTime, -MaxTime},
		"1970-01-02":                {1440, 1440},
		"1970-01-01 01:00":          {60, 60},
		"1970-01-01t01:00:00z":      {60, 60},
		"1970-01-01T01:00:00.001":   {60, 61},
		"1970-01-01T01:00+01:00":    {0, 0},
		"1970-01-01T00:00:00-01:30": {90, 90},
		"1970-01-01T01:00:00+0100":  {0, 0},
		"1970-01-01 01:00:00+01":    {0, 0},
		"1969-12-31T23:59:30Z":      {-1, 0},
	} {
		if before, after, err := minuteTicks.ParseTime(text); [2]int64{before, after} != want || err != nil {
			t.Errorf("ParseTime(%q) = %d, %d, %v; want %d", text, before, after, err, want)
		}
	}
	for _, text := range []string{"", "-", "noon", "2025-02-30", "03/10/2025", "240000000000000000001", "-240000000000000000001"} {
		if before, after, err := minuteTicks.ParseTime(text); err == nil {
			t.Errorf("ParseTime(%q) = %d, %d; want an error", text, before, after)
		}
	}
}

// sampleTicks returns ticks of every magnitude and both signs.
func sampleTicks() []int64 {
	random := rand.New(rand.NewPCG(1, 2))
	ticks := []int64{0, 1, -1, 1000, -1010, 1e9, -1e9, MaxTime, -MaxTime}
	for range 500 {
		ticks = append(ticks, (random.Int64N(2*MaxTime)-MaxTime)>>random.IntN(62))
	}
	return ticks
}

func TestClockPrintsNumbersExactly(t *testing.T) {
	for _, clock := range sampleClocks {
		for _, tick := range sampleTicks() {
			exact := clock.units(tick)
			decimals, _ := exact.FloatPrec()
			want := exact.FloatString(decimals)
			if got := string(clock.AppendTime([]byte("0"), tick)); got != "0"+want {
				t.Fatalf("%+v appends %d to 0 as %s; want 0%s", clock, tick, got, want)
			}
			if before, after, err := clock.ParseTime(want); before != tick || after != tick || err != nil {
				t.Fatalf("%+v reads %s as %d, %d, %v; want %d", clock, want, before, after, err, tick)
			}
			if got, err := clock.ParseDuration(want); tick >= 0 && (got != tick || err != nil) {
				t.Fatalf("%+v reads the duration %s as %d, %v; want %d", clock, want, got, err, tick)
			}
		}
	}
}

func TestClockPrintsDatesExactly(t *testing.T) {
	const yearOne = -62135596800
	for _, clock := range sampleClocks {
		clock.Dates = true
		for _, tick := range sampleTicks() {
			product := new(big.Int).Mul(big.NewInt(tick), big.NewInt(int64(clock.Tick)))
			seconds, nanos := product.DivMod(product, big.NewInt(1e9), new(big.Int))
			if seconds.CmpAbs(big.NewInt(yearOne)) > 0 {
				continue
			}
			want := time.Unix(seconds.Int64(), nanos.Int64()).UTC().Format(time.RFC3339Nano)
			if got := string(clock.AppendTime(nil, tick)); got != want {
				t.Fatalf("%+v prints %d as %s; want %s", clock, tick, got, want)
			}
			if before, after, err := clock.ParseTime(want); before != tick || after != tick || err != nil {
				t.Fatalf("%+v reads %s as %d, %d, %v; want %d", clock, want, before, after, err, tick)
			}
		}
	}
}
