package simulator

// role is a parsed role. Its JSON form is what GET shows: nothing is sorted,
// de-duplicated or lower-cased.
type role struct {
	Cluster           []string             `json:"cluster"`
	Global            freeObject           `json:"global,omitempty"`
	Indices           []indexEntry         `json:"indices"`
	Applications      []applicationEntry   `json:"applications"`
	RunAs             []string             `json:"run_as"`
	Metadata          freeObject           `json:"metadata"`
	TransientMetadata transientMetadata    `json:"transient_metadata"`
	RemoteIndices     []indexEntry         `json:"remote_indices,omitempty"`
	RemoteCluster     []remoteClusterEntry `json:"remote_cluster,omitempty"`
	Description       string               `json:"description,omitempty"`
}

// indexEntry is an entry of indices or, with Clusters, of remote_indices.
type indexEntry struct {
	Names                  []string       `json:"names"`
	Privileges             []string       `json:"privileges"`
	FieldSecurity          *fieldSecurity `json:"field_security,omitempty"`
	Query                  jsonText       `json:"query,omitempty"`
	AllowRestrictedIndices bool           `json:"allow_restricted_indices"`
	Clusters               []string       `json:"clusters,omitzero"`
}

// fieldSecurity tells an absent list (nil) from an empty one, as GET does.
type fieldSecurity struct {
	Grant  []string `json:"grant"`
	Except []string `json:"except,omitzero"`
}

type applicationEntry struct {
	Application string   `json:"application"`
	Privileges  []string `json:"privileges"`
	Resources   []string `json:"resources"`
}

type remoteClusterEntry struct {
	Privileges []string `json:"privileges"`
	Clusters   []string `json:"clusters"`
}

type transientMetadata struct {
	Enabled            bool     `json:"enabled"`
	UnlicensedFeatures []string `json:"unlicensed_features,omitempty"`
}

// render gives the role as GET shows it, with the keys that are always there.
func (r role) render(transient transientMetadata) []byte {
	r.Cluster = orEmpty(r.Cluster)
	r.Indices = orEmpty(r.Indices)
	r.Applications = orEmpty(r.Applications)
	r.RunAs = orEmpty(r.RunAs)
	r.TransientMetadata = transient
	return marshal(r)
}

// document renders the role once and works out what searches can see of it.
func (r role) document(name string) *document {
	doc := newDocument(name, r.render(transientMetadata{Enabled: true}))
	if features := r.paidFeatures(); len(features) > 0 {
		doc.unlicensedBody = r.render(transientMetadata{UnlicensedFeatures: features})
	}
	doc.unreadable = !isValidRoleName(name)
	doc.index("_id", "role-"+name)
	doc.index("name", name)
	return doc
}
