package db_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.etcd.io/bbolt"

	"github.com/tplexdb/tplex/db"
)

var damageParams = db.Params{Delta: 15, K: 2}

// answers are what each kind of call says. The later ones change the database.
var answers = []func(*db.DB) (string, error){
	func(d *db.DB) (string, error) { return text(collect(d.Query(ctx, db.Selector{}, db.Filter{}))) },
	func(d *db.DB) (string, error) {
		return text(d.Count(ctx, db.Selector{}, db.Filter{Vertices: []string{"p3"}, Where: []db.Attribute{{Name: "role", Value: "cook"}}}))
	},
	func(d *db.DB) (string, error) { return text(collect(d.Export(ctx, nil, nil))) },
	func(d *db.DB) (string, error) {
		return text(d.SearchCount(ctx, db.Params{Delta: 9, K: 1}, db.Filter{}))
	},
	func(d *db.DB) (string, error) { return text(collect(d.Sightings(ctx, nil, nil))) },
	func(d *db.DB) (string, error) {
		return text(d.Ingest(ctx, sourceOf(db.Batch{Sightings: fixtureSightings(), Pairing: withinFive}), db.IngestOptions{}))
	},
	func(d *db.DB) (string, error) {
		return text(d.Ingest(ctx, db.Contacts(school(2, 16, 20)...), db.IngestOptions{}))
	},
	func(d *db.DB) (string, error) { return text(d.Delete(ctx, db.Deletion{Before: new(int64(8))})) },
	func(d *db.DB) (string, error) { return "", d.Compact(ctx) },
	func(d *db.DB) (string, error) { return text(collect(d.Query(ctx, db.Selector{}, db.Filter{}))) },
}

const readingAnswers = 5

func text[T any](value T, err error) (string, error) { return fmt.Sprint(value), err }

// ask returns the answers up to the first failure of a change, with "damaged" for each that says so.
func ask(t *testing.T, path string) (said []string, checked bool) {
	reader, ok := openUnlessDamaged(t, path, db.Options{ReadOnly: true})
	if !ok {
		return nil, false
	}
	for _, question := range answers[:readingAnswers] {
		said = append(said, answerOf(t, reader, question))
	}
	checked = must(reader.Check(ctx)) == nil
	check(t, reader.Close())

	writer, ok := openUnlessDamaged(t, path, db.Options{})
	if !ok {
		return said, false
	}
	defer func() { check(t, writer.Close()) }()
	writer.SkipSync()
	for _, question := range answers[readingAnswers:] {
		answer := answerOf(t, writer, question)
		if answer == "damaged" {
			break
		}
		said = append(said, answer)
	}
	return said, checked
}

func openUnlessDamaged(t *testing.T, path string, o db.Options) (d *db.DB, ok bool) {
	d, err := db.Open(path, o)
	if errors.Is(err, db.ErrDamaged) || errors.Is(err, db.ErrNotDatabase) {
		return nil, false
	}
	check(t, err)
	return d, true
}

func answerOf(t *testing.T, d *db.DB, question func(*db.DB) (string, error)) string {
	answer, err := question(d)
	if errors.Is(err, db.ErrDamaged) {
		return "damaged"
	}
	check(t, err)
	return answer
}

func TestDamageGivesTheRightAnswerOrSaysSo(t *testing.T) {
	t.Parallel()
	path := newPath(t)
	d := openAt(t, path, db.Options{Create: true})
	d.Shrink(rand.New(rand.NewPCG(3, 1)))
	ingest(t, d, school(1, 16, 120)...)
	sight(t, d, fixtureSightings()[:40]...)
	check(t, d.Annotate(ctx, db.Attributes{"role": {"p1": "cook"}}))
	must(d.Enumerate(ctx, damageParams))
	check(t, d.Close())
	whole := must(os.ReadFile(path))
	want, _ := ask(t, path)
	equal(t, "answers", len(want), len(answers))

	r, noticed := rand.New(rand.NewPCG(1, 1)), 0
	for range rounds(100) {
		damaged, at := bytes.Clone(whole), r.IntN(len(whole))
		switch r.IntN(8) {
		case 0:
			damaged = damaged[:at]
		case 1, 2, 3: // the start of a page, where its structure is
			at = at/4096*4096 + r.IntN(96)
			fallthrough
		default:
			damaged[at] ^= byte(1 + r.IntN(255))
		}
		check(t, os.WriteFile(path, damaged, 0o600))
		got, passedCheck := ask(t, path)
		for i, answer := range got {
			if answer != want[i] && answer != "damaged" {
				t.Fatalf("with damage at %d, answer %d is wrong", at, i)
			}
		}
		if passedCheck {
			equal(t, fmt.Sprint("answers after a clean check, with damage at ", at), got, want)
		} else {
			noticed++
		}
	}
	if noticed < rounds(100)/4 {
		t.Errorf("only %d faults were noticed", noticed)
	}
}

func TestADamagedResultSetCanBeReplaced(t *testing.T) {
	path := newPath(t)
	d := openAt(t, path, db.Options{Create: true})
	ingest(t, d, school(1, 16, 400)...)
	must(d.Enumerate(ctx, damageParams))
	want := storedPlexes(t, d, damageParams)
	check(t, d.Close())
	whole := must(os.ReadFile(path))
	for fromLast := range 3 { // the directory, the chunk and a block
		check(t, os.WriteFile(path, whole, 0o600))
		editBolt(t, path, func(tx *bbolt.Tx) error {
			cursor := tx.Bucket([]byte("tplex.blobs")).Cursor()
			cursor.Last()
			for range fromLast {
				cursor.Prev()
			}
			return cursor.Delete()
		})
		d := openAt(t, path, db.Options{})
		if damage := must(d.Check(ctx)); len(damage) != 1 || damage[0].Set == nil {
			t.Fatalf("got %v", damage)
		}
		must(d.Drop(ctx, db.Selector{}))
		must(d.Enumerate(ctx, damageParams))
		equal(t, "plexes", storedPlexes(t, d, damageParams), want)
		checkWhole(t, d)
		check(t, d.Close())
	}
}

func editBolt(t *testing.T, path string, edit func(*bbolt.Tx) error) {
	bolt := must(bbolt.Open(path, 0o600, nil))
	check(t, errors.Join(bolt.Update(edit), bolt.Close()))
}

func TestOtherFilesAreNamedAndLeftUntouched(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{"empty": "", "text": "time,u,v\n1,a,b\n", "another kind": "\x89PNG\x00\x01"} {
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	check(t, os.Mkdir(filepath.Join(dir, "directory"), 0o700))
	editBolt(t, filepath.Join(dir, "another program's"), func(tx *bbolt.Tx) error {
		_, err := tx.CreateBucket([]byte("meta"))
		return err
	})
	for _, entry := range must(os.ReadDir(dir)) {
		path := filepath.Join(dir, entry.Name())
		before, _ := os.ReadFile(path)
		_, err := db.Open(path, db.Options{Create: true})
		if !errors.Is(err, db.ErrNotDatabase) || !strings.Contains(strings.TrimPrefix(err.Error(), path), entry.Name()) {
			t.Errorf("%s: got %v", entry.Name(), err)
		}
		after, _ := os.ReadFile(path)
		equal(t, entry.Name(), after, before)
	}
	if _, err := db.Open(filepath.Join(dir, "missing"), db.Options{}); !errors.Is(err, fs.ErrNotExist) || len(must(os.ReadDir(dir))) != 5 {
		t.Errorf("a missing file: got %v", err)
	}
}

func TestReadersShareAFileWithOneWriter(t *testing.T) {
	path := newPath(t)
	writer := openAt(t, path, db.Options{Create: true})
	reader := openAt(t, path, db.Options{ReadOnly: true, Wait: -1})
	wantError(t, "a change by a reader", reader.Compact(ctx), db.ErrReadOnly)
	_, err := db.Open(path, db.Options{Wait: -1})
	wantError(t, "a second writer", err, db.ErrLocked)
	check(t, writer.Close())
	_, err = writer.Ingest(ctx, db.Contacts(), db.IngestOptions{})
	wantError(t, "after Close", err, db.ErrClosed)
	ingest(t, openAt(t, path, db.Options{Wait: -1}), figure1...)
	equal(t, "contacts that the reader sees", must(reader.Info(ctx)).Contacts, 0)
}

func TestWhoWaitsForAFileThatIsRemovedCreatesIt(t *testing.T) {
	path := newPath(t)
	first := openAt(t, path, db.Options{Create: true})
	removed := make(chan error, 1)
	time.AfterFunc(100*time.Millisecond, func() { removed <- errors.Join(os.Remove(path), first.Close()) })
	second := openAt(t, path, db.Options{Create: true, Wait: time.Minute})
	if err := <-removed; err != nil {
		t.Skip("this system cannot remove an open file:", err)
	}
	ingest(t, second, figure1...)
	must(os.Stat(path))

	link := newPath(t)
	check(t, os.Symlink(newPath(t), link))
	_, err := db.Open(link, db.Options{Create: true})
	wantError(t, "a link to nothing", err, fs.ErrNotExist)
}

func FuzzManifest(f *testing.F) {
	f.Add([]byte("\x82\xa4tick\x01\xa4sets\x91\x81\xa7changed\x91\x82\xa4From\x01\xa2To\x02"))
	f.Add([]byte("\x81\xa4sets\xdd\xff\xff\xff\xff"))
	f.Fuzz(func(t *testing.T, root []byte) {
		if err := db.DecodeManifest(root); err != nil && !errors.Is(err, db.ErrDamaged) {
			t.Error(err)
		}
	})
}
