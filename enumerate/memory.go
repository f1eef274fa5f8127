package enumerate

import (
	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
)

// The runs of an epoch can lie on disk, and the workers share them. What a search keeps for each vertex is in memory.
const (
	bytesPerRun          = 200 // at most, if each has a pair of its own, while an epoch is loaded in memory and searched
	sharedBytesPerVertex = 100
	workerBytesPerVertex = 18
)

// maxRuns returns how many runs surely fit in memory.
func maxRuns(limits resources.Limits) int64 {
	return min(max(limits.GraphBytes()/bytesPerRun, 1), 1<<29)
}

// newSpace returns the storage for the runs of one epoch, which spills to disk.
func newSpace(limits resources.Limits) *spill.Space {
	return spill.NewSpace(limits.GraphBytes()/3*2, limits.TempDir)
}

// cursorBytes returns how much of an epoch each worker may copy. Unless the epoch is small, all copies add up to one at
// most.
func cursorBytes(epoch *adjacency.Epoch, limits resources.Limits) int64 {
	const small = 8 << 20
	workers := int64(limits.Workers)
	return min(max(epoch.CopyBytes()/workers, small), limits.GraphBytes()/4/workers)
}

// workersFor returns how many workers fit in memory with an epoch's vertices, or an error that says what one would need.
func workersFor(vertices int, limits resources.Limits) (int, error) {
	if err := limits.RequireVertices(int64(vertices) * (sharedBytesPerVertex + workerBytesPerVertex)); err != nil {
		return 0, err
	}
	bytesPerVertex := limits.VertexBytes() / int64(vertices+1)
	return int(max((bytesPerVertex-sharedBytesPerVertex)/workerBytesPerVertex, 1)), nil
}
