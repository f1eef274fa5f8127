package seriation

import "slices"

// leastGain keeps rounding errors from passing for improvements.
const leastGain = 1e-9

// arrange gives the two parts of a merge the best of their eight arrangements, and reports whether that changed the row.
//
// Distances within a part stay as they are. Every other item is known to lie before or after a given one, so
// the cost changes by how far that moves, times its pull: its weight to those before, less its weight to those
// after. That makes an arrangement cheap to judge.
func (m merge) arrange(row []int, weights Weights) bool {
	start, middle, end := m.locate(row)
	first := newPart(row[start:middle], row[middle:end], row[:start], row[end:], weights)
	second := newPart(row[middle:end], row[start:middle], row[:start], row[end:], weights)

	least := cost(first, second) - leastGain
	var best []int
	for _, a := range []part{first, first.reversed()} {
		for _, b := range []part{second, second.reversed()} {
			for _, pair := range [][2]part{{a, b}, {b, a}} {
				if s := cost(pair[0], pair[1]); s < least {
					least = s - leastGain
					best = slices.Concat(pair[0].items(), pair[1].items())
				}
			}
		}
	}
	copy(row[start:end], best)
	return best != nil
}

// locate returns where the earlier part of a merge begins in the row, where the later one begins, and where that ends.
func (m merge) locate(row []int) (start, middle, end int) {
	for position, item := range row {
		for _, part := range m {
			if slices.Contains(part, item) {
				return position, position + len(part), position + len(m[0]) + len(m[1])
			}
		}
	}
	return 0, 0, 0
}

// A part is one half of a merge, in its order in the row.
type part []member

type member struct {
	item    int
	pull    float64 // from the items outside the merge
	sibling float64 // its weight to the other part
}

func newPart(items, sibling, before, after []int, weights Weights) part {
	p := make(part, len(items))
	for i, item := range items {
		p[i] = member{item, sumOf(weights[item], before) - sumOf(weights[item], after), sumOf(weights[item], sibling)}
	}
	return p
}

func (p part) reversed() part {
	reversed := slices.Clone(p)
	slices.Reverse(reversed)
	return reversed
}

func (p part) items() []int {
	items := make([]int, len(p))
	for i, m := range p {
		items[i] = m.item
	}
	return items
}

// cost returns the cost of the row with one part laid after the other, less an amount that is the same for all arrangements.
func cost(earlier, later part) (sum float64) {
	for i, m := range earlier {
		sum += float64(i) * (m.pull - m.sibling)
	}
	for i, m := range later {
		sum += float64(len(earlier)+i) * (m.pull + m.sibling)
	}
	return sum
}
