// Package db is tplex as a library: an embedded database that finds, stores and queries the maximal
// Δ-k-plexes of a temporal network. Those are the groups in which, for a stretch of time, each member
// meets all the others but at most k-1 within every Δ-window.
//
// # Basics
//
// [Open] a file, add contacts with [DB.Ingest], store the plexes for one Δ and k with [DB.Enumerate],
// and read them with [DB.Query] and [DB.Count]. Later ingests, and [DB.Delete], keep every stored
// result set exact by searching only what they touch. [DB.Search] lists plexes without storing them.
// A [Filter] selects the plexes, and can hide those that overlap larger ones.
//
// [DB.Select] returns a [Selection]: the plexes that a search and a filter pick from one snapshot, stored or not.
// Package [github.com/tplexdb/tplex/analysis] asks its questions of one. [OpenTemporary] is for contacts that need not be kept.
//
// [DB.Profile] helps to choose Δ. [DB.Check], [DB.Backup] and [DB.Compact] look after the file.
//
// # Times
//
// Every time and duration is an int64 number of ticks. The database's [Clock] says how long a tick
// is, and converts to and from text and [time.Time]. It is one second unless the first ingest says otherwise.
//
// # Caveats
//
//   - A DB is safe for concurrent use. Changes take turns. Each call, and each iteration, sees the
//     database as it was before or after a change, and blocks nothing however long it takes.
//     [DB.Snapshot] makes several calls see the same state.
//   - A change is atomic and durable when its call returns.
//   - One process at a time can open a file to write, and any number can open it read-only beside that one.
//     A read-only DB keeps the state that it found: open it again to see later changes.
//   - An iterator yields at most one error, as its last item.
//   - [Options.Memory] bounds each call on its own, and does not set the runtime's memory limit.
//   - Structs may gain fields, so name the fields in literals.
package db
