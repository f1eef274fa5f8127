package explorer

import (
	"context"
	"fmt"
	"net/http"

	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
)

const maxDownload = 5_000_000 // plexes

// download sends all selected plexes, as tplex query writes it.
func (a *api) download(w http.ResponseWriter, incoming *http.Request) {
	ctx, cancel := context.WithTimeout(incoming.Context(), a.longTime)
	defer cancel()
	err := a.withRequest(ctx, incoming, func(r *request) error { return sendFile(ctx, r, w, incoming.Method) })
	if err != nil {
		sendError(w, err)
	}
}

// sendFile returns an error only if it has sent nothing.
func sendFile(ctx context.Context, r *request, w http.ResponseWriter, method string) error {
	format, err := r.query.Choice("format", "csv", "tsv", "json", "jsonl")
	if err != nil {
		return err
	}
	clock, err := r.query.Clock(r.data.Info)
	if err != nil {
		return err
	}
	set, f, err := r.plexesWanted()
	if err != nil {
		return err
	}
	measure, err := r.query.Switch("measure")
	if err != nil {
		return err
	}
	sel, err := r.data.DB.Select(ctx, set, f)
	if err != nil {
		return err
	}
	defer sel.Close()
	n, err := sel.Count(ctx)
	if err != nil {
		return err
	}
	if n > maxDownload {
		return fmt.Errorf("%w: a download has at most %d plexes, not %d: narrow the selection, or use tplex query", db.ErrInvalid, maxDownload, n)
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", "attachment; filename=plexes."+format)
	if method == http.MethodHead {
		return nil
	}
	if measure {
		err = output.WriteMeasured(w, output.Format(format), clock, output.PlexLayout{}, sel.Measured(ctx))
	} else {
		err = output.WritePlexes(w, output.Format(format), clock, output.PlexLayout{}, sel.Plexes(ctx))
	}
	if err != nil {
		panic(http.ErrAbortHandler) // breaks the connection, so that half a file does not pass for a whole one
	}
	return nil
}
