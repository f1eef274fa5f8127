package batch

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
)

// An option is one of sbatch, under the name that the user gave it: short, long or abbreviated.
type option struct{ name, value string }

// reserved are the options of sbatch that would break a batch, by their long and their short names.
var reserved = []string{"--array", "-a", "--output", "-o", "--error", "-e", "--chdir", "-D", "--wait", "-W", "--quiet", "-Q", "--wrap", "--test-only"}

// CheckOptions refuses the arguments for sbatch that a Request cannot have.
func CheckOptions(args []string) error {
	options, err := parseOptions(args)
	for _, o := range options {
		// sbatch takes any unambiguous beginning of a long name.
		if slices.ContainsFunc(reserved, func(name string) bool { return strings.HasPrefix(name, o.name) }) {
			return fmt.Errorf("%s cannot be passed on, since tplex needs to control it", o.name)
		}
	}
	return err
}

// parseOptions reads arguments as getopt_long does. It leaves out the switches at the start of a group such as -vHp.
func parseOptions(args []string) (options []option, err error) {
	const switches = "HOsv" // the short options without a value that are not reserved
	awaitsValue := false
	for _, arg := range args {
		name, value, hasValue := strings.Cut(arg, "=")
		if isShort := len(arg) > 1 && arg[0] == '-' && arg[1] != '-'; isShort {
			rest := cmp.Or(strings.TrimLeft(arg[1:], switches), arg[1:2])
			name, value, hasValue = "-"+rest[:1], rest[1:], len(rest) > 1
		}
		isOption := strings.HasPrefix(arg, "-")
		switch {
		case strings.ContainsAny(arg, "\r\n"):
			return nil, fmt.Errorf("%q has a line break", arg)
		case !isOption && awaitsValue:
			options[len(options)-1].value = arg
		case !isOption || name == "--" || name == "-" || strings.Contains(name, " "):
			return nil, fmt.Errorf("%q is not one option, such as --partition=short", arg)
		default:
			options = append(options, option{name, value})
		}
		awaitsValue = isOption && !hasValue
	}
	return options, nil
}

// clustersIn returns the clusters among which sbatch would choose. The empty name stands for the local one.
func clustersIn(args []string) []string {
	list := cmp.Or(os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))
	options, _ := parseOptions(args) // CheckOptions has passed them
	for _, o := range options {
		if o.name == "-M" || o.name == "--clusters" || o.name == "--cluster" {
			list = o.value
		}
	}
	return strings.Split(list, ",")
}
