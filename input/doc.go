// Package input reads contact files as people have them: packed, in several formats and encodings,
// with any columns and any spelling of time, and with a pair, a group or a sighting in each row.
//
// [Files] and [Stream] return a source for [db.DB.Ingest], and a [Report] of how it was read.
// What a file leaves in doubt is an error or a warning. Its text names the flag of the tplex command
// that settles it, and each such flag is a field of [Options].
package input

// Data flows through these stages, most of them a package under internal:
//
//   - files opens paths, folders and archives, and finds the tables in them;
//   - text, sheets and parquet yield a table's rows as cells of text, or for the times of Parquet as typed values;
//   - layout and times decide from the first rows what the columns hold;
//   - the reader here chooses rows (keep), turns their cells into labels, and makes contacts of them;
//   - spool holds rows back until all have been read.
