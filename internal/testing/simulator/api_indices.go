package simulator

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"sync"
)

// nameStore keeps the names of indices, data streams and aliases. They hold no documents.
type nameStore struct {
	mutex   sync.Mutex
	indices map[string][]string // their aliases
	streams map[string]dataStream
}

type dataStream struct{ indices, aliases []string }

// AddIndex makes an index, or gives one more aliases.
func (s *Server) AddIndex(name string, aliases ...string) {
	s.names.mutex.Lock()
	defer s.names.mutex.Unlock()
	s.names.indices[name] = distinct(slices.Concat(s.names.indices[name], aliases))
}

// AddDataStream makes a data stream, and gives its backing indices, such as .ds-NAME-2099.01.01-000001.
func (s *Server) AddDataStream(name string, generations int, aliases ...string) (indices []string) {
	s.names.mutex.Lock()
	defer s.names.mutex.Unlock()
	for i := range generations {
		index := fmt.Sprintf(".ds-%s-2099.01.01-%06d", name, i+1)
		indices, s.names.indices[index] = append(indices, index), nil
	}
	s.names.streams[name] = dataStream{indices, aliases}
	return indices
}

func (s *Server) putIndex(c call) (response, error) {
	var aliases map[string]freeObject
	known := fields{"aliases": &aliases, "settings": new(freeObject), "mappings": new(freeObject)}
	if err := known.parse(c.body); err != nil {
		return response{}, err
	}
	s.AddIndex(c.name(), slices.Sorted(maps.Keys(aliases))...)
	return response{http.StatusOK, []byte(`{"acknowledged":true}`)}, nil
}

func (s *Server) deleteIndex(c call) (response, error) {
	s.names.mutex.Lock()
	defer s.names.mutex.Unlock()
	if _, exists := s.names.indices[c.name()]; !exists {
		return response{}, newError(http.StatusNotFound, "index_not_found_exception", "no such index [%s]", c.name())
	}
	delete(s.names.indices, c.name())
	return response{http.StatusOK, []byte(`{"acknowledged":true}`)}, nil
}

// getClusterState gives only the names, whatever filter_path asks for.
func (s *Server) getClusterState(call) (response, error) {
	s.names.mutex.Lock()
	defer s.names.mutex.Unlock()
	indices, streams, ofAlias := map[string]any{}, map[string]any{}, map[string]map[string][]string{}
	for name, aliases := range s.names.indices {
		indices[name] = map[string]any{"state": "open", "aliases": orEmpty(aliases)}
	}
	for name, stream := range s.names.streams {
		var backing []map[string]string
		for _, index := range stream.indices {
			backing = append(backing, map[string]string{"index_name": index})
		}
		streams[name] = map[string]any{"indices": backing}
		for _, alias := range stream.aliases {
			ofAlias[alias] = map[string][]string{"data_streams": append(ofAlias[alias]["data_streams"], name)}
		}
	}
	return jsonResponse(http.StatusOK, map[string]any{"metadata": map[string]any{
		"cluster_uuid": s.config.ClusterUUID, "indices": indices,
		"data_stream": map[string]any{"data_stream": streams, "data_stream_aliases": ofAlias},
	}}), nil
}

type resolvedName struct {
	Name    string   `json:"name"`
	Indices []string `json:"indices,omitempty"`
	Backing []string `json:"backing_indices,omitempty"`
}

// resolveNames is as for the pattern *, with hidden and closed indices.
func (s *Server) resolveNames(c call) (response, error) {
	if !c.caller.holds(viewIndexMetadata) {
		return response{}, newError(http.StatusForbidden, typeSecurity,
			"action [indices:admin/resolve/index] is unauthorized for user [%s]", c.caller.Username)
	}
	s.names.mutex.Lock()
	defer s.names.mutex.Unlock()
	found := map[string][]resolvedName{"indices": {}, "aliases": {}, "data_streams": {}}
	ofAlias := map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(s.names.indices)) {
		found["indices"] = append(found["indices"], resolvedName{Name: name})
		for _, alias := range s.names.indices[name] {
			ofAlias[alias] = append(ofAlias[alias], name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.names.streams)) {
		stream := s.names.streams[name]
		found["data_streams"] = append(found["data_streams"], resolvedName{Name: name, Backing: stream.indices})
		for _, alias := range stream.aliases {
			ofAlias[alias] = append(ofAlias[alias], stream.indices...)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(ofAlias)) {
		found["aliases"] = append(found["aliases"], resolvedName{Name: name, Indices: ofAlias[name]})
	}
	return jsonResponse(http.StatusOK, found), nil
}
