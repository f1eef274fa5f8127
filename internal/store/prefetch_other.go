//go:build !linux && !darwin

package store

func prefetch([]byte) {}
