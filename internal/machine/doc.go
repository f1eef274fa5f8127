// Package machine finds out how much memory and how many cores the process may use.
package machine
