package spill

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestAnArrayKeepsItsItemsWhenItMovesToAFile(t *testing.T) {
	dir := t.TempDir()
	space := NewSpace(1000, dir)
	var items []int64
	for i := range int64(100_000) {
		var err error
		items, err = Grow(space, items, 1)
		check(t, err)
		items = append(items, i*i)
		if isMapped := IsMapped(space, items); i < 20 && isMapped || i > 125 && !isMapped {
			t.Fatalf("with %d items, mapped is %t", len(items), isMapped)
		}
	}
	for i, item := range items {
		if item != int64(i*i) {
			t.Fatalf("item %d is %d", i, item)
		}
	}
	small, err := Make[int64](space, 125)
	check(t, err)
	if IsMapped(space, small) {
		t.Error("the memory that the array left was not given back")
	}
	space.Close()
	if files, _ := os.ReadDir(dir); len(files) > 0 {
		t.Errorf("%d files are left", len(files))
	}
}

func TestASpaceWithoutADirectoryFails(t *testing.T) {
	space := NewSpace(0, filepath.Join(t.TempDir(), "missing"))
	defer space.Close()
	if _, err := Make[int32](space, 1); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
