package slurm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// ErrNoArrays reports a cluster on which job arrays are turned off.
var ErrNoArrays = errors.New("this cluster allows no job arrays")

// MaxRangesLength is the most characters that Slurm takes for --array.
const MaxRangesLength = 4096

// ArrayLimit returns the n for which an array may have the tasks from 1 to n on each of the clusters,
// where the empty name is the local one. Where Slurm does not tell, its default is assumed.
func ArrayLimit(ctx context.Context, clusters []string) (int, error) {
	least := math.MaxInt
	for _, cluster := range clusters {
		config, _, _ := run(ctx, "", "scontrol", onCluster(cluster, "show", "config")...)
		limit, err := arrayLimitIn(config)
		if err != nil {
			return 0, err
		}
		least = min(least, limit)
	}
	return least, nil
}

func arrayLimitIn(config string) (int, error) {
	const defaultSize = 1001
	setting := func(name string, fallback int) int {
		found := regexp.MustCompile(`\b` + name + ` *= *(\d{1,9})\b`).FindStringSubmatch(config)
		if found == nil {
			return fallback
		}
		n, _ := strconv.Atoi(found[1]) // nine digits always fit
		return n
	}
	highest := setting("MaxArraySize", defaultSize) - 1 // it counts the task 0
	limit := min(highest, setting("max_array_tasks", highest))
	if limit < 1 {
		return 0, ErrNoArrays
	}
	return limit, nil
}

// Ranges returns ascending numbers as sbatch takes them, such as "1-3,7".
func Ranges(numbers []int) string {
	var ranges []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		text := strconv.Itoa(numbers[0])
		if n > 1 {
			text = fmt.Sprintf("%s-%d", text, numbers[n-1])
		}
		ranges = append(ranges, text)
		numbers = numbers[n:]
	}
	return strings.Join(ranges, ",")
}
