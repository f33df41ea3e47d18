package sets

import (
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
)

// A role block has the keys of the API's JSON. So a block is turned into
// that JSON, and from there on both forms of a role take the same path.

// blockReader turns a block into a document, and notes what it could not carry over.
type blockReader struct {
	unknown  []diag.Path
	problems diag.Problems
}

// place is where in a role a blockReader is.
type place struct {
	*blockReader
	path diag.Path
}

// read converts a known value. Null, and unknown for the time being, become null.
func read[T any](at place, x tfvalue.Value[T], convert func(T, place) jsontree.Value) jsontree.Value {
	if x.IsUnknown {
		at.unknown = append(at.unknown, at.path)
	}
	if !x.IsKnown {
		return jsontree.Value{Kind: jsontree.Null}
	}
	return convert(x.V, at)
}

func key[T any](at place, name string, x tfvalue.Value[T], convert func(T, place) jsontree.Value) jsontree.Member {
	if !x.IsKnown && !x.IsUnknown {
		return jsontree.Member{}
	}
	return jsontree.Member{Key: name, Value: read(place{at.blockReader, at.path.Key(name)}, x, convert)}
}

func each[T any](convert func(T, place) jsontree.Value) func([]tfvalue.Value[T], place) jsontree.Value {
	return func(items []tfvalue.Value[T], at place) jsontree.Value {
		values := make([]jsontree.Value, len(items))
		for i, item := range items {
			values[i] = read(place{at.blockReader, at.path.Index(i)}, item, convert)
		}
		return jsontree.NewArray(values...)
	}
}

func asString(s string, _ place) jsontree.Value { return jsontree.NewString(tfvalue.FromText(s)) }

func asBool(b bool, _ place) jsontree.Value { return jsontree.NewBool(b) }

var asStrings = each(asString)

func asJSON(s string, at place) jsontree.Value {
	if s == "" {
		return jsontree.Value{Kind: jsontree.Null}
	}
	parsed, err := jsontree.Parse(s)
	if err != nil {
		at.problems = append(at.problems, role.InvalidJSON(at.path, s, err))
	}
	return parsed
}

func (b roleBlock) document(at place) jsontree.Value {
	return jsontree.NewObject(
		key(at, "description", b.Description, asString),
		key(at, "cluster", b.Cluster, asStrings),
		key(at, "run_as", b.RunAs, asStrings),
		key(at, "metadata", b.Metadata, asJSON),
		key(at, "global", b.Global, asJSON),
		key(at, "indices", b.Indices, each(indicesBlock.document)),
		key(at, "remote_indices", b.RemoteIndices, each(remoteIndicesBlock.document)),
		key(at, "applications", b.Applications, each(applicationsBlock.document)),
		key(at, "remote_cluster", b.RemoteCluster, each(remoteClusterBlock.document)),
	)
}

func (b indicesBlock) document(at place) jsontree.Value {
	return jsontree.NewObject(
		key(at, "names", b.Names, asStrings),
		key(at, "privileges", b.Privileges, asStrings),
		key(at, "query", b.Query, asString),
		key(at, "allow_restricted_indices", b.AllowRestrictedIndices, asBool),
		key(at, "field_security", b.FieldSecurity, fieldSecurityBlock.document),
	)
}

func (b remoteIndicesBlock) document(at place) jsontree.Value {
	local := b.indicesBlock.document(at)
	return jsontree.NewObject(append(local.Members, key(at, "clusters", b.Clusters, asStrings))...)
}

func (b fieldSecurityBlock) document(at place) jsontree.Value {
	return jsontree.NewObject(key(at, "grant", b.Grant, asStrings), key(at, "except", b.Except, asStrings))
}

func (b applicationsBlock) document(at place) jsontree.Value {
	return jsontree.NewObject(
		key(at, "application", b.Application, asString),
		key(at, "privileges", b.Privileges, asStrings),
		key(at, "resources", b.Resources, asStrings),
	)
}

func (b remoteClusterBlock) document(at place) jsontree.Value {
	return jsontree.NewObject(
		key(at, "clusters", b.Clusters, asStrings),
		key(at, "privileges", b.Privileges, asStrings),
	)
}
