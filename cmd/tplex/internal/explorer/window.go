package explorer

import "context"

type windowBody struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// window tells how the ends of a window are read, so that the page needs no second reader of what people type.
// An open side is empty.
func window(_ context.Context, r *request) (body windowBody, err error) {
	from, to, err := r.query.Period(r.data.Info)
	if err != nil {
		return body, err
	}
	if from != nil {
		body.From = r.formatTime(*from)
	}
	if to != nil {
		body.To = r.formatTime(*to)
	}
	return body, nil
}
