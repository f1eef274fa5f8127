// Package enumerate lists the maximal Δ-k-plexes of a temporal graph. It knows nothing of storage.
//
// [Count] and [List] sweep over the frames at which a run starts, since every plex of more than k
// vertices starts at one. Starts are independent, so workers take ranges of them. At a start, each
// vertex with a fresh edge is a seed in turn: the few vertices that can share a plex with it are
// renumbered and searched by branch and bound on bitsets. The time is linear in the runs, and at
// worst exponential in the size of one such neighbourhood, as the output can be.
//
// [BronKerbosch] is the algorithm of the paper that defined Δ-k-plexes, and shares no code with the sweep.
//
// The package serves package db. Its entry points take internal types, and are no API for other programs.
package enumerate
