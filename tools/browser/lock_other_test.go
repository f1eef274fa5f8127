//go:build !linux

package browser

import "testing"

func hold(t *testing.T, _ string) (release func()) {
	t.Skip("only on Linux can a test make a reader wait")
	return nil
}
