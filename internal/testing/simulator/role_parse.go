package simulator

import (
	"encoding/json"
)

// parseRole finds the problems of shape. In a bulk put these fail the whole
// request, unlike those that validateRole finds.
func (d *dialect) parseRole(data []byte) (r role, err error) {
	known := fields{
		"cluster": &r.Cluster, "indices": &r.Indices, "applications": &r.Applications, "run_as": &r.RunAs,
		"metadata":           &r.Metadata,
		"transient_metadata": new(freeObject), // dropped, so that a role can be sent back as it was read
	}
	if d.has(descriptionField) {
		known["description"] = &r.Description
	}
	if !d.serverless {
		known["remote_indices"], known["global"] = &r.RemoteIndices, &r.Global
	}
	if !d.serverless && d.has(remoteClusterField) {
		known["remote_cluster"] = &r.RemoteCluster
	}
	if err := known.parse(data); err != nil {
		return role{}, err
	}
	for _, entry := range r.RemoteCluster {
		for _, privilege := range entry.Privileges {
			if allowed := d.privileges.RemoteCluster; !isPrivilege(privilege, allowed, nil) {
				return role{}, badRequest(typeParse, "%s are the only values allowed within [remote_cluster]", allowed)
			}
		}
	}
	r.Global, err = d.completeGlobal(r.Global)
	return r, err
}

func (e *indexEntry) UnmarshalJSON(data []byte) error {
	err := fields{
		"names": (*oneOrMany[string])(&e.Names), "privileges": &e.Privileges, "clusters": &e.Clusters,
		"field_security": &e.FieldSecurity, "query": &e.Query, "allow_restricted_indices": &e.AllowRestrictedIndices,
	}.parse(data)
	switch {
	case err != nil:
		return err
	case e.Names == nil:
		return badRequest(typeParse, "missing required [names] field")
	case len(e.Names) == 0:
		return badRequest(typeParse, "[names] cannot be an empty array")
	case len(e.Privileges) == 0:
		return illegalArgument("indices privileges must define at least one privilege")
	case e.FieldSecurity != nil && e.FieldSecurity.Grant == nil:
		return badRequest(typeParse, "field_security requires grant")
	}
	return nil
}

func (f *fieldSecurity) UnmarshalJSON(data []byte) error {
	return fields{"grant": &f.Grant, "except": &f.Except}.parse(data)
}

func (e *applicationEntry) UnmarshalJSON(data []byte) error {
	return fields{"application": &e.Application, "privileges": &e.Privileges, "resources": &e.Resources}.parse(data)
}

func (e *remoteClusterEntry) UnmarshalJSON(data []byte) error {
	return fields{"privileges": &e.Privileges, "clusters": &e.Clusters}.parse(data)
}

// jsonText is sent as an object or as a string, and always shown as a string.
type jsonText string

func (t *jsonText) UnmarshalJSON(data []byte) error {
	if data[0] != '{' {
		return json.Unmarshal(data, (*string)(t))
	}
	*t = jsonText(respell(data))
	return nil
}
