// Package indexname has the names by which a request can reach data: indices, aliases and data streams.
package indexname

// Name is one name on a cluster.
type Name struct {
	Name    string
	Kind    Kind
	Indices []string // the concrete indices that the name reaches, sorted
	// FailureIndices hold the documents that a data stream, or those of an alias, refused. They are sorted.
	FailureIndices []string
}

// Kind is what a Name stands for. Its value names it in a message.
type Kind string

const (
	Index        Kind = "index"
	BackingIndex Kind = "backing index"
	SystemIndex  Kind = "system index" // a restricted one
	Alias        Kind = "alias"
	DataStream   Kind = "data stream"
	FailureStore Kind = "failure store" // is never listed, but is reached as stream::failures
)
