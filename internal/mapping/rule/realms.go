package rule

import (
	"slices"

	"terraform-provider-esroles/internal/lists"
)

// The realms whose users skip mappings, by the names that they have unless a cluster gives them others.
const (
	NativeRealm   = "default_native"
	FileRealm     = "default_file"
	ReservedRealm = "reserved"
)

// SkipsMappings reports whether a realm has one of those names. Guards do not rely on
// it, since a cluster that renames its native realm could give the name to another.
func SkipsMappings(realm string) bool {
	return realm == NativeRealm || realm == FileRealm || realm == ReservedRealm
}

// IsSkipped reports whether r is only for people in realms that skip mappings.
func (r Rule) IsSkipped() bool { return r.condition().isSkipped() }

func (c *condition) isSkipped() bool {
	switch c.op {
	case opTest:
		return c.test.field == RealmField && SkipsMappings(c.test.value.Text)
	case opAny:
		return len(c.parts) > 0 && every(c.parts, (*condition).isSkipped)
	case opAll:
		return slices.ContainsFunc(c.parts, (*condition).isSkipped)
	default:
		return false
	}
}

// withoutSkipped takes a condition that is not skipped, and drops its alternatives that are.
func (c *condition) withoutSkipped() *condition {
	if c.op != opAny && c.op != opAll {
		return c
	}
	kept := lists.Filter(c.parts, func(part *condition) bool { return !part.isSkipped() })
	for i, part := range kept {
		kept[i] = part.withoutSkipped()
	}
	if slices.Equal(kept, c.parts) {
		return c
	}
	return combine(c.op, kept)
}
