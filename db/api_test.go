package db_test

import (
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
)

// typesWithMethods lists the exported types that have exported methods, their own or embedded.
var typesWithMethods = []reflect.Type{
	reflect.TypeFor[db.Clock](), reflect.TypeFor[db.DB](), reflect.TypeFor[db.Info](), reflect.TypeFor[db.Params](), reflect.TypeFor[db.Part](),
	reflect.TypeFor[db.Plex](), reflect.TypeFor[db.Selection](), reflect.TypeFor[db.Selector](),
	reflect.TypeFor[db.Association](), reflect.TypeFor[db.Evidence](), reflect.TypeFor[db.Refreshed](), reflect.TypeFor[db.ResultSet](),
	reflect.TypeFor[db.Measures](), reflect.TypeFor[db.MeasuredPlex](), reflect.TypeFor[db.Periods](),
	reflect.TypeFor[db.Gathering](), reflect.TypeFor[db.Stay](),
}

func TestTheListOfTypesIsComplete(t *testing.T) {
	for _, name := range must(filepath.Glob("*.go")) {
		for _, declaration := range must(parser.ParseFile(token.NewFileSet(), name, nil, 0)).Decls {
			method, ok := declaration.(*ast.FuncDecl)
			if !ok || method.Recv == nil || !method.Name.IsExported() {
				continue
			}
			ast.Inspect(method.Recv.List[0].Type, func(node ast.Node) bool {
				receiver, ok := node.(*ast.Ident)
				if ok && receiver.IsExported() && !slices.ContainsFunc(typesWithMethods, func(t reflect.Type) bool { return t.Name() == receiver.Name }) {
					t.Errorf("%s is missing", receiver.Name)
				}
				return true
			})
		}
	}
}

// callEach calls every method of a value, and runs the iterators that they return. None may panic.
// It returns the error of each method that takes a context.
func callEach(ctx context.Context, t *testing.T, receiver reflect.Value, argument func(reflect.Type) reflect.Value) map[string]error {
	errs := map[string]error{}
	for method, function := range receiver.Methods() {
		if isTestHook(method.Name) || method.Name == "Close" {
			continue
		}
		var arguments []reflect.Value
		takesContext := false
		for parameter := range function.Type().Ins() {
			if parameter == reflect.TypeFor[context.Context]() {
				arguments = append(arguments, reflect.ValueOf(ctx))
				takesContext = true
			} else {
				arguments = append(arguments, argument(parameter))
			}
		}
		cause, err := call(function, arguments)
		if cause != nil {
			t.Fatalf("%v.%s%+v: %v", receiver.Type(), method.Name, arguments, cause)
		}
		if takesContext {
			errs[method.Name] = err
		}
	}
	return errs
}

// call returns the cause of a function's panic, or else the error that it returns or yields last.
func call(function reflect.Value, arguments []reflect.Value) (cause any, err error) {
	defer func() { cause = recover() }()
	for _, result := range function.Call(arguments) {
		last := result
		if result.Kind() == reflect.Func {
			for _, yielded := range result.Seq2() {
				last = yielded
			}
		}
		err, _ = last.Interface().(error)
	}
	return nil, err
}

func isTestHook(method string) bool {
	return strings.HasPrefix(method, "Set") || slices.Contains([]string{"Shrink", "SkipSync", "CheckpointOften", "LimitSize"}, method)
}

func TestNoZeroValuePanics(t *testing.T) {
	t.Chdir(t.TempDir()) // for a backup without a name
	for _, kind := range typesWithMethods {
		callEach(ctx, t, reflect.New(kind), reflect.Zero)
	}
	for _, closed := range []*db.DB{nil, {}} {
		callEach(ctx, t, reflect.ValueOf(closed), reflect.Zero)
		_, err := closed.Info(ctx)
		wantError(t, "a database that was never opened", err, db.ErrClosed)
		check(t, closed.Close())
	}
	for _, contacts := range [][]db.Contact{nil, figure1} {
		d := create(t, contacts...)
		for range 2 { // without a result set, and with one
			callEach(ctx, t, reflect.ValueOf(d), reflect.Zero)
			must(d.Enumerate(ctx, db.Params{K: 1}))
		}
	}
}

func TestEveryCancelledCallSaysSoAndChangesNothing(t *testing.T) {
	t.Chdir(t.TempDir()) // for the backup
	d, p := create(t, figure1...), db.Params{Delta: 1, K: 2, MinSize: 3}
	must(d.Enumerate(ctx, p))
	before := readAll(t, d)
	valid := []any{
		db.Params{K: 1}, db.Deletion{Vertices: []string{"a"}}, db.Contacts(db.Contact{U: "x", V: "y"}),
		db.Attributes{"role": {"a": "cook"}}, db.Day, before.plexes[p][0].ID(),
	}
	argument := func(kind reflect.Type) reflect.Value {
		if i := slices.IndexFunc(valid, func(value any) bool { return reflect.TypeOf(value) == kind }); i >= 0 {
			return reflect.ValueOf(valid[i])
		}
		return reflect.Zero(kind)
	}
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	for _, database := range []*db.DB{d, create(t)} {
		for method, err := range callEach(cancelled, t, reflect.ValueOf(database), argument) {
			wantError(t, method, err, context.Canceled)
		}
	}
	equal(t, "the content", readAll(t, d), before)
	equal(t, "files", must(filepath.Glob("*")), nil)
}

// awkward returns a value whose parts are zero, small, or at some limit.
func awkward(r *rand.Rand, kind reflect.Type) reflect.Value {
	numbers := []int64{1, 1, 2, 2, 3, -1, db.MaxTime, -db.MaxTime, db.MaxTime / 8, 1 << 20, math.MaxInt64, math.MinInt64}
	value := reflect.New(kind).Elem()
	if kind.Kind() != reflect.Struct && r.IntN(2) == 0 {
		return value
	}
	switch kind.Kind() {
	case reflect.Bool:
		value.SetBool(true)
	case reflect.Int, reflect.Int64:
		value.SetInt(numbers[r.IntN(len(numbers))])
	case reflect.Float64:
		value.SetFloat([]float64{0.5, 5e-324, -1, math.Inf(1), math.NaN()}[r.IntN(5)])
	case reflect.String:
		value.SetString([]string{"a", "b", "day", "10m", "2013-12-03", "1-0123456789abcdef", "\xff"}[r.IntN(7)])
	case reflect.Slice:
		value = reflect.Append(value, awkward(r, kind.Elem()))
	case reflect.Pointer:
		value = awkwardPointer(r, kind)
	case reflect.Struct:
		for field, part := range value.Fields() {
			if field.IsExported() && r.IntN(2) == 0 {
				part.Set(awkward(r, field.Type))
			}
		}
	}
	return value
}

func awkwardPointer(r *rand.Rand, kind reflect.Type) reflect.Value {
	if kind == reflect.TypeFor[*time.Location]() {
		return reflect.ValueOf(time.FixedZone("", -5*3600))
	}
	pointer := reflect.New(kind.Elem())
	pointer.Elem().Set(awkward(r, kind.Elem()))
	return pointer
}

func TestNoAwkwardArgumentPanics(t *testing.T) {
	t.Chdir(t.TempDir()) // for the backups
	r := rand.New(rand.NewPCG(1, 1))
	argument := func(kind reflect.Type) reflect.Value { return awkward(r, kind) }
	for range rounds(4) {
		d := createTiny(t, r, figure1...)
		must(d.Enumerate(ctx, randomParams(r)))
		snapshot := must(d.Snapshot()) // which keeps the set, whatever is dropped
		for range 50 {
			callEach(ctx, t, reflect.ValueOf(snapshot), argument)
			for _, kind := range typesWithMethods {
				callEach(ctx, t, argument(kind).Addr(), argument)
			}
		}
		for range 5 {
			callEach(ctx, t, reflect.ValueOf(d), argument)
		}
	}
}
