// Package seriation puts items in a row so that similar ones lie near each other.
//
// It works in two steps. The first is hierarchical clustering by average linkage (UPGMA; Sokal and Michener, 1958).
// Each cluster then stays in one piece, which is what makes a school class visible as a block. That still leaves a
// choice at every merge: which part comes first, and which way round each one lies. The second step makes those choices
// by local search, to lower the cost of the row as a linear arrangement: the sum over all pairs of weight times distance.
package seriation

import (
	"context"
	"math"
	"slices"
)

// maxPasses bounds the second step. It seldom gains anything after four.
const maxPasses = 8

// Weights is the symmetric matrix of how similar two items are. Items are numbered from 0.
type Weights [][]float64

// NewWeights returns the weights of n items, all 0.
func NewWeights(n int) Weights {
	weights := make(Weights, n)
	for i := range weights {
		weights[i] = make([]float64, n)
	}
	return weights
}

// AddGroup divides strength among the weights from each member of a group to the others.
// So a crowd adds less to the weight of a pair than a small group does (Newman, 2001).
func (w Weights) AddGroup(members []int, strength float64) {
	for i, a := range members {
		for _, b := range members[:i] {
			w[a][b] += strength / float64(len(members)-1)
			w[b][a] = w[a][b]
		}
	}
}

// Order returns the items in their row, cut into circles: communities, whose items have most of their weight among
// themselves. Clusters with no weight between them come in the order of their first items.
// It takes time cubic in the number of items, which is fine for a thousand.
func Order(ctx context.Context, weights Weights) ([][]int, error) {
	weights = weights.relative()
	row, merges := cluster(weights)
	for range maxPasses {
		improved := false
		for _, m := range slices.Backward(merges) { // the largest first
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if m.arrange(row, weights) {
				improved = true
			}
		}
		if !improved {
			break
		}
	}
	return circles(row, merges, weights), nil
}

// relative divides each weight by the geometric mean of its items' totals, or else the busiest items would attract everyone.
func (w Weights) relative() Weights {
	totals := w.totals()
	relative := NewWeights(len(w))
	for a := range w {
		for b, weight := range w[a] {
			if weight > 0 {
				relative[a][b] = weight / math.Sqrt(totals[a]*totals[b])
			}
		}
	}
	return relative
}

// totals returns the sum of each item's weights.
func (w Weights) totals() []float64 {
	totals := make([]float64, len(w))
	for item := range w {
		for _, weight := range w[item] {
			totals[item] += weight
		}
	}
	return totals
}

// sumOf adds up the values of some items.
func sumOf(values []float64, items []int) (sum float64) {
	for _, item := range items {
		sum += values[item]
	}
	return sum
}
