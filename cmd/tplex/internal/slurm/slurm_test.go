package slurm

import (
	"errors"
	"maps"
	"testing"
)

func TestTheArrayLimitIsTheLowerOfTwoSettings(t *testing.T) {
	for config, want := range map[string]int{
		"":                                  1000,
		"MaxArraySize            = 4000001": 4000000,
		"MaxArraySize = 50\nSchedulerParameters = defer,max_array_tasks=20":  20,
		"MaxArraySize = 50\nSchedulerParameters = max_array_tasks=200,defer": 49,
		"MaxArraySize = 0": 0,
	} {
		if got, err := arrayLimitIn(config); got != want || errors.Is(err, ErrNoArrays) != (want == 0) {
			t.Errorf("%q: got %d and %v, want %d", config, got, err, want)
		}
	}
}

func TestRanges(t *testing.T) {
	if got := Ranges([]int{1, 2, 3, 7, 9, 10}); got != "1-3,7,9-10" {
		t.Errorf("got %s", got)
	}
}

func TestTheQueueOfAnotherCluster(t *testing.T) {
	got := map[Task]Status{}
	readQueue("CLUSTER: far\n12|3|TIMEOUT|TimeLimit\n13|N/A|PENDING|Dependency\n", "far", got)
	want := map[Task]Status{{Job{"12", "far"}, 3}: {"TIMEOUT", "TimeLimit"}, {Job{"13", "far"}, 0}: {Pending, "Dependency"}}
	if !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
