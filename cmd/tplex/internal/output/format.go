// Package output writes results: rows in several formats, bar charts, dynamic graphs, hypergraphs and contacts.
// Every writer streams, so that memory does not grow with the number of rows.
package output

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A Format is a way to write results.
type Format string

// The formats. All but GEXF, HIF and GBI, which hold a graph, a hypergraph and a matrix, are written by a Writer.
const (
	Table   Format = "table"
	TSV     Format = "tsv"
	CSV     Format = "csv"
	JSON    Format = "json"
	JSONL   Format = "jsonl"
	Parquet Format = "parquet"
	GEXF    Format = "gexf"
	HIF     Format = "hif"
	GBI     Format = "gbi"
	Events  Format = "events" // for the Python package; no flag names it
)

// FormatOf returns the format that a file's extension stands for, in any letter case.
func FormatOf(path string) (Format, error) {
	format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
	if format == "ndjson" {
		return JSONL, nil
	}
	if !slices.Contains([]Format{TSV, CSV, JSON, JSONL, Parquet, GEXF, HIF}, format) {
		return "", fmt.Errorf("cannot tell the format of %q: end its name in .tsv, .csv, .json, .jsonl, .ndjson, .parquet, .gexf or .hif", path)
	}
	return format, nil
}
