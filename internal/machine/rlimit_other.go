//go:build !linux

package machine

func rlimitRoom() int64 { return noLimit }
