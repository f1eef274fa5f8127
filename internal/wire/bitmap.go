package wire

import "github.com/RoaringBitmap/roaring/v2"

// EncodeBitmap returns a bitmap in roaring's portable form.
func EncodeBitmap(bitmap *roaring.Bitmap) []byte {
	bitmap.RunOptimize()
	data, _ := bitmap.ToBytes() // writing to memory cannot fail
	return data
}

// DecodeBitmap returns the bitmap in data, which it aliases, or an empty one
// and false if data is malformed or has a value that is not below limit.
func DecodeBitmap(data []byte, limit uint64) (*roaring.Bitmap, bool) {
	bitmap := roaring.New()
	n, err := bitmap.FromBuffer(data)
	if err != nil || n != int64(len(data)) || bitmap.Validate() != nil ||
		!bitmap.IsEmpty() && uint64(bitmap.Maximum()) >= limit {
		return roaring.New(), false
	}
	return bitmap, true
}
