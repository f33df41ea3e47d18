package simulator

import (
	"cmp"
	"slices"
)

const (
	metadataTooDeep = "The provided [flattened] field [metadata_flattened] exceeds " +
		"the maximum depth limit of [%d]."
	metadataTooLong = "Flattened field [metadata_flattened] contains one immense field whose keyed encoding " +
		"is longer than the allowed max length of %d bytes."
	metadataUnparsable = "failed to parse field [metadata_flattened] of type [flattened]"
)

// Metadata is indexed as a flattened field, which has these limits.
const (
	maxMetadataDepth     = 20
	maxMetadataTermBytes = 32766
)

// inHashOrder loses the order of keys at every depth, as a Java map does.
func inHashOrder(value jsonValue) jsonValue {
	for i := range value.items {
		value.items[i] = inHashOrder(value.items[i])
	}
	for i := range value.members {
		value.members[i].value = inHashOrder(value.members[i].value)
	}
	sortByHash(value.members)
	return value
}

func sortByHash(members []jsonMember) {
	slices.SortFunc(members, func(a, b jsonMember) int {
		return cmp.Or(cmp.Compare(hashRank(a.key), hashRank(b.key)), cmp.Compare(a.key, b.key))
	})
}

// mergeObjects is what a bulk put leaves of the metadata. Objects merge key by
// key and anything else is replaced, so no stored key ever goes away.
func mergeObjects(stored, sent jsonValue) jsonValue {
	values := make(map[string]jsonValue, len(stored.members))
	for _, member := range stored.members {
		values[member.key] = member.value
	}
	for _, member := range sent.members {
		if old := values[member.key]; old.kind == kindObject && member.value.kind == kindObject {
			member.value = mergeObjects(old, member.value)
		}
		values[member.key] = member.value
	}

	merged := jsonValue{kind: kindObject}
	for key, value := range values {
		merged.members = append(merged.members, jsonMember{key, value})
	}
	sortByHash(merged.members)
	return merged
}

// walkLeaves visits each scalar with its dotted path and the number of objects
// around it. Arrays add to neither.
func walkLeaves(value jsonValue, path string, depth int, visit func(path, text string, depth int)) {
	if value.isScalar() {
		visit(path, value.text, depth)
	}
	for _, item := range value.items {
		walkLeaves(item, path, depth, visit)
	}
	for _, member := range value.members {
		walkLeaves(member.value, path+"."+member.key, depth+1, visit)
	}
}

// checkMetadataIsIndexable finds what the security index would refuse to store.
func checkMetadataIsIndexable(metadata jsonValue) error {
	var cause error
	walkLeaves(metadata, "", 0, func(path, text string, depth int) {
		switch {
		case depth > maxMetadataDepth:
			cause = illegalArgument(metadataTooDeep, maxMetadataDepth)
		case len(path)+len(text) > maxMetadataTermBytes:
			cause = illegalArgument(metadataTooLong, maxMetadataTermBytes)
		}
	})
	if cause != nil {
		return badRequest("document_parsing_exception", metadataUnparsable).because(cause)
	}
	return nil
}
