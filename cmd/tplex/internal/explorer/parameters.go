package explorer

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/analysis"
	"github.com/tplexdb/tplex/cmd/tplex/internal/question"
	"github.com/tplexdb/tplex/db"
)

// singleParameters take one value. They are the flags of tplex query and of the analyses, and those that only the routes have.
var singleParameters = slices.Concat(question.Single, analysisOptions(), []string{"bins", "format", "gatherings", "id", "local", "of", "offset", "people", "search"})

func analysisOptions() (names []string) {
	for _, e := range analysis.Catalogue() {
		for _, o := range e.Options {
			names = append(names, o.Name)
		}
	}
	return names
}

// readQuery reads the parameters of a request. It refuses what would otherwise be dropped without a word,
// and so give the answer to another question: a misspelt name, and two values where one is needed.
// Other unknown names are ignored, since clients add them to get past caches.
func readQuery(rawQuery, defaultTimezone string) (*question.Question, error) {
	q, err := question.FromURL(rawQuery)
	if err != nil {
		return nil, err
	}
	values, _ := url.ParseQuery(rawQuery) // FromURL has checked it
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if err := checkParameter(name, q.All(name)); err != nil {
			return nil, err
		}
	}
	if !q.Has("timezone") && defaultTimezone != "" {
		q.Add("timezone", defaultTimezone)
	}
	return q, nil
}

func checkParameter(name string, texts []string) error {
	if slices.Contains(question.Repeated, name) {
		return nil
	}
	if slices.Contains(singleParameters, name) {
		different := slices.Compact(slices.Clone(texts))
		if len(different) > 1 {
			return fmt.Errorf("%w: %s takes one value, not both %q and %q", db.ErrInvalid, name, different[0], different[1])
		}
		return nil
	}
	for _, known := range slices.Concat(singleParameters, question.Repeated) {
		if resembles(name, known) {
			return fmt.Errorf("%w: there is no parameter %q; did you mean %s?", db.ErrInvalid, name, known)
		}
	}
	return nil
}

// resembles reports whether a name is a known one but for its case, its punctuation and one typo:
// a letter added, dropped or changed, or two swapped.
func resembles(name, known string) bool {
	const leastForATypo = 4 // letters; any short word is one typo from another
	a, b := letters(name), letters(known)
	if len(b) < leastForATypo {
		return a == b
	}
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return swapped || max(len(a), len(b)) <= 1
}

// letters returns the letters a to z of a name, in lower case.
func letters(name string) string {
	return strings.Map(func(c rune) rune {
		if c < 'a' || c > 'z' {
			return -1
		}
		return c
	}, strings.ToLower(name))
}
