package simulator

import (
	"slices"
	"strings"
)

const exceptNotGranted = "Exceptions for field permissions must be a subset of the granted " +
	"fields but [%s] is not a subset of [%s]"

// roleParser finds the problems of shape in one role. In a bulk put these fail
// the whole request, unlike those that validateRole finds.
type roleParser struct {
	name    string
	dialect *dialect
}

func (d *dialect) parseRole(name string, value jsonValue) (role, error) {
	p := roleParser{name, d}
	if err := p.expect(value, kindObject, "an object"); err != nil {
		return role{}, err
	}
	var parsed role
	for _, member := range value.members {
		if err := p.field(&parsed, member.key, member.value); err != nil {
			return role{}, err
		}
	}
	return parsed, nil
}

func (p roleParser) field(r *role, key string, value jsonValue) (err error) {
	if p.dialect.lacksField(key) {
		return p.unexpectedField(key)
	}
	switch key {
	case "cluster":
		r.Cluster, err = p.nullableStrings(value)
	case "run_as":
		r.RunAs, err = p.nullableStrings(value)
	case "indices", "index":
		r.Indices, err = parseEntries(p, key, value, p.localIndexEntry)
	case "remote_indices":
		r.RemoteIndices, err = parseEntries(p, key, value, p.remoteIndexEntry)
	case "applications", "application":
		r.Applications, err = parseEntries(p, key, value, p.applicationEntry)
	case "remote_cluster":
		r.RemoteCluster, err = p.remoteClusterEntries(value)
	case "global":
		r.Global, err = p.dialect.parseGlobal(value)
	case "metadata":
		r.Metadata, err = inHashOrder(value), p.expect(value, kindObject, "field [metadata] to be an object")
	case "description":
		r.Description, err = value.text, p.expect(value, kindString, "field [description] to be a string")
	case "transient_metadata", "metadata_flattened":
		// These are dropped, so that a role can be sent back as it was read.
		err = p.expect(value, kindObject, "field ["+key+"] to be an object")
	case "type":
		// The stored document has this key, and the same parser reads both.
	default:
		err = p.unexpectedField(key)
	}
	return err
}

func (p roleParser) problem(format string, args ...any) *Error {
	err := badRequest(typeParse, format, args...)
	err.Reason = "failed to parse role [" + p.name + "]. " + err.Reason
	return err
}

func (p roleParser) unexpectedField(key string) error {
	return p.problem("unexpected field [%s]", key)
}

func (p roleParser) missingField(key string) error {
	return p.problem("missing required [%s] field", key)
}

func (p roleParser) expect(value jsonValue, kind jsonKind, wanted string) error {
	if value.kind != kind {
		return p.problem("expected %s but found [%s] instead", wanted, value.kind)
	}
	return nil
}

// strings buries the detail one cause deeper than the other problems do.
func (p roleParser) strings(value jsonValue) ([]string, error) {
	texts, err := value.strings()
	if err != nil {
		return nil, badRequest(typeParse, "failed to parse role [%s]", p.name).because(err)
	}
	return texts, nil
}

func (p roleParser) nullableStrings(value jsonValue) ([]string, error) {
	if value.kind == kindNull {
		return nil, nil
	}
	return p.strings(value)
}

// parseEntries reads an array of objects.
func parseEntries[T any](p roleParser, key string, value jsonValue, parse func([]jsonMember) (T, error)) ([]T, error) {
	if err := p.expect(value, kindArray, "field ["+key+"] value to be an array"); err != nil {
		return nil, err
	}
	return parseEach(value.items, func(item jsonValue) (entry T, err error) {
		if err := p.expect(item, kindObject, "field ["+key+"] value to be an array of objects"); err != nil {
			return entry, err
		}
		return parse(item.members)
	})
}

func (p roleParser) localIndexEntry(members []jsonMember) (indexEntry, error) {
	entry, err := p.indexEntry(members)
	if err == nil && entry.Clusters != nil {
		err = p.unexpectedField("clusters")
	}
	return entry, err
}

func (p roleParser) remoteIndexEntry(members []jsonMember) (indexEntry, error) {
	entry, err := p.indexEntry(members)
	if err == nil && entry.Clusters == nil {
		err = p.missingField("clusters")
	}
	return entry, err
}

func (p roleParser) indexEntry(members []jsonMember) (entry indexEntry, err error) {
	for _, member := range members {
		switch value := member.value; member.key {
		case "names":
			entry.Names, err = p.indexNames(value)
		case "privileges":
			entry.Privileges, err = p.strings(value)
		case "clusters":
			entry.Clusters, err = p.strings(value)
		case "field_security":
			entry.FieldSecurity, err = p.fieldSecurity(value)
		case "query":
			entry.Query, err = p.query(value)
		case "allow_restricted_indices":
			entry.AllowRestrictedIndices = value.text == "true"
			err = p.expect(value, kindBoolean, "field [allow_restricted_indices] value to be a boolean")
		default:
			err = p.unexpectedField(member.key)
		}
		if err != nil {
			return entry, err
		}
	}
	switch {
	case entry.Names == nil:
		err = p.missingField("names")
	case entry.Privileges == nil:
		err = p.missingField("privileges")
	case len(entry.Privileges) == 0:
		err = illegalArgument("indices privileges must define at least one privilege")
	}
	return entry, err
}

func (p roleParser) indexNames(value jsonValue) ([]string, error) {
	if value.kind == kindString {
		return []string{value.text}, nil
	}
	names, err := p.strings(value)
	if err == nil && len(names) == 0 {
		err = p.problem("[names] cannot be an empty array")
	}
	return names, err
}

func (p roleParser) query(value jsonValue) (string, error) {
	switch value.kind {
	case kindNull:
		return "", nil
	case kindObject:
		return value.String(), nil
	default:
		return value.text, p.expect(value, kindString, "field [query] value to be null, a string or an object")
	}
}

func (p roleParser) fieldSecurity(value jsonValue) (*fieldSecurity, error) {
	err := p.expect(value, kindObject, "field [field_security] value to be an object")
	if err != nil {
		return nil, err
	}
	var fields fieldSecurity
	for _, member := range value.members {
		switch member.key {
		case "grant":
			fields.Grant, err = p.strings(member.value)
		case "except":
			fields.Except, err = p.strings(member.value)
		default:
			err = p.problem(`"field_security" only accepts options "grant" and "except", but got: %s`, member.key)
		}
		if err != nil {
			return nil, err
		}
	}
	switch {
	case len(value.members) == 0:
		return nil, p.problem(`"field_security" must not be empty.`)
	case fields.Grant == nil:
		return nil, p.problem("field_security requires grant if except is given")
	case !grantCovers(fields.Grant, fields.Except):
		return nil, p.problem(exceptNotGranted, strings.Join(fields.Except, ","), strings.Join(fields.Grant, ","))
	}
	return &fields, nil
}

func (p roleParser) applicationEntry(members []jsonMember) (entry applicationEntry, err error) {
	for _, member := range members {
		switch value := member.value; member.key {
		case "application":
			entry.Application, err = value.text, p.expect(value, kindString, "field [application] to be a string")
		case "privileges":
			entry.Privileges, err = p.strings(value)
		case "resources":
			entry.Resources, err = p.strings(value)
		default:
			err = badRequest(typeContentParse, "[application] unknown field [%s]", member.key)
		}
		if err != nil {
			return entry, err
		}
	}
	switch {
	case entry.Resources == nil:
		err = p.missingField("resources")
	case entry.Privileges == nil:
		err = p.missingField("privileges")
	case entry.Application == "":
		err = illegalArgument("application privileges must have an application name")
	case len(entry.Privileges) == 0:
		err = illegalArgument("application privileges must define at least one privilege")
	case len(entry.Resources) == 0:
		err = illegalArgument("application privileges must refer to at least one resource")
	}
	return entry, err
}

func (p roleParser) remoteClusterEntries(value jsonValue) ([]remoteClusterEntry, error) {
	// Elasticsearch does not reset its variables between entries, so a key that
	// an entry lacks is taken from the one before.
	var entry remoteClusterEntry
	return parseEntries(p, "remote_cluster", value, func(members []jsonMember) (_ remoteClusterEntry, err error) {
		for _, member := range members {
			switch member.key {
			case "privileges":
				entry.Privileges, err = p.strings(member.value)
			case "clusters":
				entry.Clusters, err = p.strings(member.value)
			default:
				err = p.unexpectedField(member.key)
			}
			if err != nil {
				return entry, err
			}
		}
		return entry, p.checkRemoteCluster(entry)
	})
}

func (p roleParser) checkRemoteCluster(entry remoteClusterEntry) error {
	allowed := p.dialect.privileges.RemoteCluster
	for _, privilege := range entry.Privileges {
		if !slices.Contains(allowed, strings.ToLower(privilege)) {
			return p.problem("[%s] are the only values allowed for [privileges] within [remote_cluster]. Found [%s]",
				strings.Join(allowed, ", "), privilege)
		}
	}
	switch {
	case entry.Privileges != nil && entry.Clusters == nil:
		return p.problem("[clusters] must be defined when [privileges] are defined")
	case entry.Privileges == nil && entry.Clusters != nil:
		return p.problem("[privileges] must be defined when [clusters] are defined")
	case len(entry.Privileges) == 0 || len(entry.Clusters) == 0:
		return illegalArgument("remote cluster groups must not be null or empty")
	case slices.ContainsFunc(entry.Clusters, func(alias string) bool { return strings.TrimSpace(alias) == "" }):
		return illegalArgument("remote_cluster clusters aliases must contain valid non-empty, non-null values")
	}
	return nil
}
