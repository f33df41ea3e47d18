package elastic

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/lists"
)

const (
	// The filter keeps state so that an index without aliases is still shown.
	statePath = "/_cluster/state/metadata?filter_path=metadata.cluster_uuid," +
		"metadata.indices.*.state,metadata.indices.*.system,metadata.indices.*.aliases," +
		"metadata.data_stream.data_stream.*.indices.index_name," +
		"metadata.data_stream.data_stream.*.failure_indices.index_name," +
		"metadata.data_stream.data_stream_aliases.*.data_streams"
	resolvePath = "/_resolve/index/*?expand_wildcards=all"

	indexNamesRemedy = "The account needs the cluster privilege monitor, or view_index_metadata on all indices (*). " +
		"On Serverless, only the second will do."
)

// IndexNames gives every index, alias and data stream, sorted, hidden and closed ones too. An account
// that may not read the cluster state is shown system indices only if it has allow_restricted_indices.
func (c *Client) IndexNames(ctx context.Context) ([]indexname.Name, error) {
	names, err := c.namesInState(ctx)
	if IsUnavailableToCaller(err) {
		names, err = c.resolveNames(ctx)
	}
	if err != nil {
		return nil, err
	}
	return names.sorted(), nil
}

type namespace struct {
	indices  []string
	system   []string            // those of the indices that are restricted
	streams  map[string][]string // their backing indices
	failures map[string][]string // the failure indices of data streams
	aliases  map[string][]string // their indices or data streams
}

func newNamespace() namespace {
	return namespace{streams: map[string][]string{}, failures: map[string][]string{}, aliases: map[string][]string{}}
}

func (c *Client) namesInState(ctx context.Context) (namespace, error) {
	type streamIndex struct {
		Name string `json:"index_name"`
	}
	type state struct {
		Metadata struct {
			ClusterUUID string `json:"cluster_uuid"`
			Indices     map[string]struct {
				Aliases  []string `json:"aliases"`
				IsSystem bool     `json:"system"`
			} `json:"indices"`
			DataStreams struct {
				Streams map[string]struct {
					Indices  []streamIndex `json:"indices"`
					Failures []streamIndex `json:"failure_indices"`
				} `json:"data_stream"`
				Aliases map[string]struct {
					Streams []string `json:"data_streams"`
				} `json:"data_stream_aliases"`
			} `json:"data_stream"`
		} `json:"metadata"`
	}
	found, reply, err := call[state](ctx, c, http.MethodGet, statePath, nil)
	if err == nil && found.Metadata.ClusterUUID == "" {
		err = reply.Unexpected()
	}
	names := newNamespace()
	for name, index := range found.Metadata.Indices {
		names.indices = append(names.indices, name)
		if index.IsSystem {
			names.system = append(names.system, name)
		}
		for _, alias := range index.Aliases {
			names.aliases[alias] = append(names.aliases[alias], name)
		}
	}
	for name, stream := range found.Metadata.DataStreams.Streams {
		for _, index := range stream.Indices {
			names.streams[name] = append(names.streams[name], index.Name)
		}
		for _, index := range stream.Failures {
			names.failures[name] = append(names.failures[name], index.Name)
		}
	}
	for name, alias := range found.Metadata.DataStreams.Aliases {
		names.aliases[name] = alias.Streams
	}
	return names, err
}

func (c *Client) resolveNames(ctx context.Context) (namespace, error) {
	own, err := c.ownPrivileges(ctx)
	if err == nil && !own.seesAllIndices() {
		err = &PartialViewError{"indices, aliases and data streams", indexNamesRemedy}
	}
	if err != nil {
		return namespace{}, err
	}
	type resolved struct {
		Name       string   `json:"name"`
		Indices    []string `json:"indices"`
		Backing    []string `json:"backing_indices"`
		Stream     string   `json:"data_stream"`
		Attributes []string `json:"attributes"`
	}
	found, reply, err := call[struct {
		Indices []resolved `json:"indices"`
		Aliases []resolved `json:"aliases"`
		Streams []resolved `json:"data_streams"`
	}](ctx, c, http.MethodGet, resolvePath, nil)
	if err == nil && found.Indices == nil {
		err = reply.Unexpected()
	}
	names := newNamespace()
	for _, index := range found.Indices {
		names.indices = append(names.indices, index.Name)
		if index.Stream != "" && strings.HasPrefix(index.Name, ".fs-") {
			names.failures[index.Stream] = append(names.failures[index.Stream], index.Name)
		}
		if slices.Contains(index.Attributes, "system") {
			names.system = append(names.system, index.Name)
		}
	}
	for _, stream := range found.Streams {
		names.streams[stream.Name] = stream.Backing
	}
	for _, alias := range found.Aliases {
		names.aliases[alias.Name] = alias.Indices
	}
	return names, err
}

func (n namespace) sorted() (all []indexname.Name) {
	byName := map[string]indexname.Name{}
	for _, index := range n.indices {
		byName[index] = indexname.Name{Name: index, Kind: indexname.Index, Indices: []string{index}}
	}
	for stream, indices := range n.streams {
		failures := lists.SortedSet(n.failures[stream])
		byName[stream] = indexname.Name{
			Name: stream, Kind: indexname.DataStream, Indices: lists.SortedSet(indices), FailureIndices: failures,
		}
		for _, index := range indices {
			byName[index] = indexname.Name{Name: index, Kind: indexname.BackingIndex, Indices: []string{index}}
		}
	}
	for _, index := range n.system {
		byName[index] = indexname.Name{Name: index, Kind: indexname.SystemIndex, Indices: []string{index}}
	}
	for alias, targets := range n.aliases {
		var indices, failures []string
		for _, target := range targets {
			indices = append(indices, byName[target].Indices...)
			failures = append(failures, n.failures[target]...)
		}
		byName[alias] = indexname.Name{
			Name: alias, Kind: indexname.Alias,
			Indices: lists.SortedSet(indices), FailureIndices: lists.SortedSet(failures),
		}
	}
	for _, name := range lists.SortedKeys(byName) {
		all = append(all, byName[name])
	}
	return all
}
