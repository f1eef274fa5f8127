//go:build !linux

package main

func shrinkThreads() {}
