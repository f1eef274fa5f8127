package seriation

import "slices"

// circles cuts a row into the clusters that together have the highest modularity (Newman and Girvan, 2004):
// the share of all weight that lies within a cluster, less the share that chance would put there.
//
// The merges come smallest first, so the best cut of each part is known when two are merged.
// The merge is then either one circle, or keeps the circles of its parts.
func circles(row []int, merges []merge, weights Weights) [][]int {
	totals := weights.totals()
	all := sumOf(totals, row)
	modularity := func(cluster []int) float64 {
		within := 0.0
		for _, item := range cluster {
			within += sumOf(weights[item], cluster)
		}
		share := sumOf(totals, cluster) / all
		return within/all - share*share
	}

	// A cluster and a circle go by the number of their first item.
	best := make([]float64, len(row))
	circleOf := make([]int, len(row))
	for item := range row {
		best[item] = modularity([]int{item})
		circleOf[item] = item
	}
	for _, m := range merges {
		cluster := slices.Concat(m[0], m[1])
		first := cluster[0]
		whole, apart := modularity(cluster), best[first]+best[m[1][0]]
		best[first] = max(whole, apart)
		if whole >= apart {
			for _, item := range cluster {
				circleOf[item] = first
			}
		}
	}
	return cut(row, circleOf)
}

// cut splits a row wherever the circle changes.
func cut(row, circleOf []int) (pieces [][]int) {
	for position, item := range row {
		if position == 0 || circleOf[item] != circleOf[row[position-1]] {
			pieces = append(pieces, nil)
		}
		last := len(pieces) - 1
		pieces[last] = append(pieces[last], item)
	}
	return pieces
}
