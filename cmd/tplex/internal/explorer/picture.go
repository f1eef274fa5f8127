package explorer

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/tplexdb/tplex/cmd/tplex/internal/explorer/seriation"
	"github.com/tplexdb/tplex/db"
)

const (
	defaultLanes  = 400
	maxLanes      = 1000
	defaultGroups = 2000
	maxGroups     = 5000
	maxMarks      = 50_000 // members of all groups together; a browser draws no more with ease
)

type pictureBody struct {
	Total       int64 `json:"total"`
	TotalPeople int   `json:"total_people"`
	windowBody
	People     []string      `json:"people"`
	Circles    []int         `json:"circles"` // the sizes of the clusters into which People is cut, in order
	Plexes     []plex        `json:"plexes"`
	Attributes db.Attributes `json:"attributes"`
}

// picture returns the groups to draw, which are distinct ones by default, and their members in the order of the lanes.
func picture(ctx context.Context, r *request) (body pictureBody, err error) {
	var page canvas
	if page.maxLanes, err = r.query.Integer("people", defaultLanes, 1, maxLanes); err != nil {
		return body, err
	}
	if page.maxGroups, err = r.query.Integer("limit", defaultGroups, 1, maxGroups); err != nil {
		return body, err
	}
	if !r.query.Has("distinct") {
		r.query.Add("distinct", "true")
	}
	set, f, err := r.plexesWanted()
	if err != nil {
		return body, err
	}
	f.Sort = db.ByPersonTime
	f.Limit = 0
	if err := page.fill(r.data.DB.Query(ctx, set, f)); err != nil {
		return body, err
	}
	body = pictureBody{Total: page.offered, TotalPeople: len(page.hasLane), People: []string{}, Circles: []int{}, Plexes: []plex{}}
	if body.windowBody, err = window(ctx, r); err != nil {
		return body, err
	}
	for _, group := range page.groups {
		body.Plexes = append(body.Plexes, r.formatPlex(group))
	}
	circles, err := circlesOf(ctx, page.groups)
	if err != nil {
		return body, err
	}
	for _, circle := range circles {
		body.People = append(body.People, circle...)
		body.Circles = append(body.Circles, len(circle))
	}
	body.Attributes, err = attributesOf(ctx, r.data.DB, body.People)
	return body, err
}

// A canvas takes groups for as long as they fit. A group is drawn whole or not at all.
type canvas struct {
	maxLanes, maxGroups int

	groups       []db.Plex
	lanes, marks int
	offered      int64
	hasLane      map[string]bool // for each member of a group that was offered
}

func (c *canvas) fill(groups iter.Seq2[db.Plex, error]) error {
	c.hasLane = map[string]bool{}
	for group, err := range groups {
		if err != nil {
			return err
		}
		c.offer(group)
	}
	return nil
}

func (c *canvas) offer(group db.Plex) {
	c.offered++
	lanes := c.lanes
	for _, label := range group.Members {
		if !c.hasLane[label] {
			c.hasLane[label] = false // counts the person, whether or not the group fits
			lanes++
		}
	}
	if lanes > c.maxLanes || len(c.groups) == c.maxGroups || c.marks+len(group.Members) > maxMarks {
		return
	}
	c.groups = append(c.groups, group)
	c.lanes = lanes
	c.marks += len(group.Members)
	for _, label := range group.Members {
		c.hasLane[label] = true
	}
}

// circlesOf orders the members of some groups so that those who spend time together lie near each other, in circles.
// People who have nothing to do with each other come in the order in which they first appear.
func circlesOf(ctx context.Context, groups []db.Plex) ([][]string, error) {
	groups = slices.Clone(groups)
	slices.SortStableFunc(groups, func(a, b db.Plex) int { return cmp.Compare(a.Start, b.Start) })
	var people []string
	numbers := map[string]int{}
	members := make([][]int, len(groups))
	for i, group := range groups {
		for _, label := range group.Members {
			if _, seen := numbers[label]; !seen {
				numbers[label] = len(people)
				people = append(people, label)
			}
			members[i] = append(members[i], numbers[label])
		}
	}
	weights := seriation.NewWeights(len(people))
	for i, group := range groups {
		weights.AddGroup(members[i], float64(group.End-group.Start+1))
	}
	order, err := seriation.Order(ctx, weights)
	if err != nil {
		return nil, err
	}
	circles := make([][]string, len(order))
	for i, circle := range order {
		for _, number := range circle {
			circles[i] = append(circles[i], people[number])
		}
	}
	return circles, nil
}
