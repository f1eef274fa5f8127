// Package enumerate lists the maximal Δ-k-plexes of a temporal graph. It knows nothing of storage.
//
// [Count] and [List] sweep over the starts: the frames in which a run begins. Every plex of more than k vertices begins in
// one, and starts are independent of each other. A sweep has these steps:
//
//   - The scheduler loads epochs, to disk if they are large, and cuts them into tasks, which workers take from a queue.
//   - Package assign, if the sweep is one [Part] of several, says which starts and seeds are its own.
//   - Package adjacency gives a worker the graph of one start, and of the frames after it.
//   - Package seeds splits a start into one subproblem for each seed vertex, so that every plex is found once.
//   - Package neighbourhood reduces the two-hop neighbourhood of a seed to the few vertices that its plexes can have.
//   - Package kernel searches those, by branch and bound on bitsets.
//   - The reporter takes one worker's plexes, and the collector passes on those of all, in order.
//
// The time is linear in the runs, and at worst exponential in the size of one neighbourhood, as the output can be.
//
// Package paper is the algorithm of the paper that defined Δ-k-plexes. It shares no code with the sweep.
//
// The package serves package db. Its entry points take internal types, and are no API for other programs.
package enumerate
