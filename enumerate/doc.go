// Package enumerate lists the maximal Δ-k-plexes of a temporal graph. It knows nothing of storage.
//
// [Count] and [List] sweep over the starts: the frames in which a run begins. Every plex of more than k
// vertices begins in one, and starts are independent of each other. A sweep has these steps:
//
//   - The scheduler loads epochs, to disk if they are large, and cuts them into tasks, which workers take in any order.
//   - Package deal, if the sweep is one [Part] of several, says which starts and turns are its own.
//   - Package window gives a worker the graph of one start, and of the frames after it.
//   - Package seeds gives each vertex with a fresh edge a turn, so that every plex is found once.
//   - Package neighbourhood picks the few vertices that the plexes of a turn can be made of.
//   - Package kernel searches those, by branch and bound on bitsets.
//   - The reporter takes one worker's plexes, and the collector passes on those of all, in order.
//
// The time is linear in the runs, and at worst exponential in the size of one neighbourhood, as the output can be.
//
// Package paper is the algorithm of the paper that defined Δ-k-plexes. It shares no code with the sweep.
//
// The package serves package db. Its entry points take internal types, and are no API for other programs.
package enumerate
