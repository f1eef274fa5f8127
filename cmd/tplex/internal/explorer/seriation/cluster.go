package seriation

import "slices"

// A merge is a cluster, as the two clusters that it was made of.
type merge [2][]int

// cluster merges the two clusters with the highest mean weight, again and again, until all weights between clusters are 0.
// It returns the merges, and a row in which every cluster is in one piece.
func cluster(weights Weights) (row []int, merges []merge) {
	// A cluster goes by the number of its first item.
	members := make([][]int, len(weights))
	mean := make(Weights, len(weights))
	var remaining []int
	for item := range weights {
		members[item] = []int{item}
		mean[item] = slices.Clone(weights[item])
		remaining = append(remaining, item)
	}
	for {
		a, b, found := mean.strongest(remaining)
		if !found {
			break
		}
		sizeA, sizeB := float64(len(members[a])), float64(len(members[b]))
		for _, other := range remaining {
			mean[a][other] = (sizeA*mean[a][other] + sizeB*mean[b][other]) / (sizeA + sizeB)
			mean[other][a] = mean[a][other]
		}
		merges = append(merges, merge{members[a], members[b]})
		members[a] = slices.Concat(members[a], members[b])
		remaining = slices.DeleteFunc(remaining, func(c int) bool { return c == b })
	}
	for _, c := range remaining {
		row = append(row, members[c]...)
	}
	return row, merges
}

// strongest returns the two of some ascending items that have the highest weight, the lower one first.
func (w Weights) strongest(items []int) (a, b int, found bool) {
	best := 0.0
	for i, u := range items {
		for _, v := range items[i+1:] {
			if w[u][v] > best {
				best = w[u][v]
				a, b = u, v
			}
		}
	}
	return a, b, best > 0
}
