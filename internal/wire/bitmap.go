package wire

import "github.com/RoaringBitmap/roaring/v2"

// EncodeBitmap returns a bitmap in roaring's portable form.
func EncodeBitmap(bitmap *roaring.Bitmap) []byte {
	bitmap.RunOptimize()
	data, _ := bitmap.ToBytes() // writing to memory cannot fail
	return data
}

// DecodeBitmap gives visit, in ascending order, the runs of consecutive values in an encoded bitmap. It
// returns false, perhaps after some runs, if data is malformed or has a value that is not below limit.
//
// Most of roaring's operations trust their bitmaps, and its Validate compares every run with every other.
// Listing the runs is safe on any content, and takes one pass. Ranges passes over runs that are out
// of order or overlap, which then shows in the number of values.
func DecodeBitmap(data []byte, limit uint64, visit func(first, last uint32)) (ok bool) {
	var bitmap roaring.Bitmap
	n, err := bitmap.FromBuffer(data)
	if err != nil || n != int64(len(data)) {
		return false
	}
	values := uint64(0)
	for first, end := range bitmap.Ranges() {
		if end > limit {
			return false
		}
		visit(first, uint32(end-1))
		values += end - uint64(first)
	}
	return values == bitmap.GetCardinality()
}
