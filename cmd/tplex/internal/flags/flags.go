// Package flags declares the flags that several commands have, and the types of flag values.
package flags

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tplexdb/tplex/cmd/tplex/internal/question"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
)

// The flags here are only declared. Their values are read from the [Question], as those of a URL would be.

// Question returns the flags that were given, and refuses those that are wrong for any database.
func Question(flags *pflag.FlagSet) (*question.Question, error) {
	q := new(question.Question)
	flags.Visit(func(f *pflag.Flag) {
		if list, ok := f.Value.(pflag.SliceValue); ok {
			q.Add(f.Name, list.GetSlice()...)
		} else {
			q.Add(f.Name, f.Value.String())
		}
	})
	return q, q.Check()
}

// AddSearch adds the Δ, k and padding of a search.
func AddSearch(c *cobra.Command) {
	c.Flags().String("delta", "", "the Δ-window `D`: a number (600) or a duration (10m, 7d)")
	AddKAndPad(c)
}

// AddKAndPad adds --k and --pad.
func AddKAndPad(c *cobra.Command) {
	c.Flags().String("k", "", "a member may miss `K`-1 of the others; 1 finds cliques (default 2)")
	c.Flags().Bool("pad", false, "let Δ-windows reach Δ beyond the first and the last contact")
}

// AddResultSet adds the flags that choose a stored result set.
func AddResultSet(c *cobra.Command) {
	c.Flags().String("delta", "", "use the result set with the Δ-window `D`")
	c.Flags().String("k", "", "use the result set with this `K`")
	c.Flags().Bool("pad", false, "use the padded result set")
}

// AddFilters adds the flags that [question.Question.Filter] reads, except --sort and --limit.
func AddFilters(c *cobra.Command, minSizeDefault string) {
	f := c.Flags()
	f.StringArray("vertex", nil, "only plexes with the member `V`; repeat it for all of several")
	f.StringArray("any-vertex", nil, "only plexes with the member `V`; repeat it for any of several")
	f.StringArray("without", nil, "only plexes without the member `V`; may be repeated")
	f.StringArray("where", nil, "only plexes with a member whose attribute is `NAME=VALUE`; may be repeated")
	AddWindow(c, "plexes")
	f.String("at", "", "only plexes that hold at time `T`")
	addWord(c, "window", wordsOf(question.Windows), "`HOW` plexes must lie to --from and --to, or to --on: overlap (default), inside or cover")
	AddMinSize(c, minSizeDefault)
	AddMinDuration(c)
	f.String("max-size", "", "only plexes of at most `N` members")
	f.String("min-isolation", "", "only plexes whose members have at least the share `F` of their contacts with each other")
	f.Bool("distinct", false, "leave out the plexes that heavier ones overlap, and with them maybe some people")
	f.String("max-overlap", "", fmt.Sprintf("as --distinct, but let the share `F` of a plex lie in those kept before it (default %v)", db.DefaultMaxOverlap))
}

// AddMinSize adds --min-size, whose help names usual as the default.
func AddMinSize(c *cobra.Command, usual string) {
	c.Flags().String("min-size", "", "only plexes of at least `N` members (default: "+usual+")")
}

// AddMinDuration adds --min-duration.
func AddMinDuration(c *cobra.Command) {
	c.Flags().String("min-duration", "", "only plexes that last `D` or longer")
}

// AddWindow adds --from, --to, --on and --timezone, which select what, such as "plexes".
func AddWindow(c *cobra.Command, what string) {
	c.Flags().String("from", "", "only "+what+" that reach time `T` or later: a number, or a date such as 2013-12-03T08:30")
	c.Flags().String("to", "", "only "+what+" that begin by time `T`")
	c.Flags().String("on", "", "only "+what+" on the day `DATE`, from midnight to midnight in --timezone")
	AddTimezone(c)
}

// TimezoneHelp describes --timezone.
const TimezoneHelp = "dates without a zone are in `ZONE`, such as Europe/Paris (default UTC)"

// AddTimezone adds --timezone, unless the flags for reading files have done so.
func AddTimezone(c *cobra.Command) {
	if c.Flags().Lookup("timezone") == nil {
		c.Flags().String("timezone", "", TimezoneHelp)
	}
}

// AddLocal adds --local and --timezone.
func AddLocal(c *cobra.Command) {
	AddTimezone(c)
	c.Flags().Bool("local", false, "print times as dates in --timezone")
}

// AddSort adds --sort.
func AddSort(c *cobra.Command) {
	addWord(c, "sort", wordsOf(question.Orders), "sort by `KEY`: start (default), or size, duration, person-time or isolation, descending")
}

// AddAnyTie adds --any-tie.
func AddAnyTie(c *cobra.Command) {
	c.Flags().Bool("any-tie", false, "with --sort and --limit, take any of the plexes that tie, which can be much quicker")
}

// AddLimit adds --limit for a list of what, such as "plexes".
func AddLimit(c *cobra.Command, what string) {
	c.Flags().String("limit", "", "stop after `N` "+what)
}

// AddOption adds an option of an analysis.
func AddOption(c *cobra.Command, o catalogue.Option) {
	switch value := o.Value.(type) {
	case catalogue.Zone, catalogue.Given: // they come with the common flags
	case catalogue.Switch:
		c.Flags().Bool(o.Name, false, o.Help)
	case catalogue.Names:
		c.Flags().StringSlice(o.Name, nil, o.Help)
	case catalogue.Choice:
		addWord(c, o.Name, value.Words, o.Help)
	default:
		if slices.Contains(question.Repeated, o.Name) { // users are used to repeating it, so no value may be dropped in silence
			c.Flags().StringArray(o.Name, nil, o.Help)
		} else {
			c.Flags().String(o.Name, "", o.Help)
		}
	}
}

// addWord adds a flag that takes one of some words, which the shell can complete.
func addWord(c *cobra.Command, flag string, words []string, help string) {
	c.Flags().String(flag, "", help)
	completeWith(c, flag, words)
}

func wordsOf[T any](meanings map[string]T) []string { return slices.Sorted(maps.Keys(meanings)) }

func completeWith(c *cobra.Command, flag string, words []string) {
	completions := cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)
	_ = c.RegisterFlagCompletionFunc(flag, completions) // it fails only for a flag that does not exist
}

// AddNoRefresh adds --no-refresh.
func AddNoRefresh(c *cobra.Command, value *bool) {
	c.Flags().BoolVar(value, "no-refresh", false, "leave the result sets stale, for a later 'tplex refresh'")
}
