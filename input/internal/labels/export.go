package labels

import (
	"iter"
	"strings"
)

// CouldBeSplit reports whether [Evidence.Find] could find lists below the header of an export, in any rows of some labels.
// It goes through them twice.
func CouldBeSplit(all iter.Seq2[string, error]) (bool, error) {
	halves := map[string]bool{} // of the labels that have two parts, as "Smith, Ann" has
	for label, err := range all {
		if err != nil {
			return false, err
		}
		if isAddressList(label) || isBracketed(label) && (label[0] == '[' || hasSeveralItems(label)) {
			return true, nil
		}
		for _, separator := range usualSeparators {
			if !strings.Contains(label, separator) {
				continue
			}
			switch parts := split(label, separator); {
			case len(parts) > 2:
				return true, nil
			case len(parts) == 2:
				halves[parts[0]], halves[parts[1]] = true, true
			}
		}
	}
	if len(halves) == 0 {
		return false, nil
	}
	for label, err := range all {
		if err != nil || halves[label] {
			return err == nil, err
		}
	}
	return false, nil
}
