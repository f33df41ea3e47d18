package lint

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/agext/levenshtein"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
)

const (
	namesNativeUser = "%s is a native or built-in user, and those skip mappings. Give the roles to the user. " +
		"If somebody of that name in another realm is meant, add that realm to the rule."
	noSuchRealm    = "this cluster has no realm %s, so %s. %s"
	deprecatedRole = "%s is deprecated. The server says: %s."
	misspeltRole   = "no role is named %s. Did you mean %s? If this run creates it, ignore this."
)

// Cluster is what is known of the things that mappings name. Whatever is not known is nil, and is not checked.
type Cluster struct {
	Users  []string          // native and built-in, sorted
	Realms map[string]string // the type of each configured realm, by name
	// Roles has those that the mappings give. If one of them is missing, it has all that exist.
	Roles item.Listing[role.Role]
}

// NamesUser reports whether a mapping's rule has a plain username, and NamesRealm whether it has a plain realm.
func NamesUser(m mapping.Mapping) bool { return hasName(m, rule.UsernameField) }

func NamesRealm(m mapping.Mapping) bool { return hasName(m, rule.RealmField) }

func hasName(m mapping.Mapping, field string) (found bool) {
	eachName(m, field, func(string, diag.Path) { found = true })
	return found
}

func eachName(m mapping.Mapping, field string, visit func(name string, at diag.Path)) {
	eachValueOf(m.Rule, []string{field}, func(value jsontree.Value, at diag.Path) {
		if value.Kind == jsontree.String && !rule.IsPattern(value.Text) {
			visit(value.Text, at)
		}
	})
}

// Warnings finds what is unlikely to be meant on this cluster, beyond what Mapping finds.
func (c Cluster) Warnings(m mapping.Mapping) diag.Problems {
	return slices.Concat(c.nativeUsers(m), c.idleRealms(m), c.doubtfulRoles(m))
}

// nativeUsers lets a name pass if the rule asks for more than a native user has, such as a group or another realm.
func (c Cluster) nativeUsers(m mapping.Mapping) (warnings diag.Problems) {
	eachName(m, rule.UsernameField, func(name string, at diag.Path) {
		if !lists.HasSorted(c.Users, name) || isExcepted(at) || m.Rule.IsSkipped() {
			return
		}
		if matches, _ := m.Rule.Matches(rule.Person{Username: name, Realm: rule.NativeRealm}); matches {
			warnings.Add(at, namesNativeUser, diag.Quoted(name))
		}
	})
	return warnings
}

func (c Cluster) idleRealms(m mapping.Mapping) (warnings diag.Problems) {
	eachName(m, rule.RealmField, func(name string, at diag.Path) {
		switch realmType, exists := c.Realms[name]; {
		case c.Realms == nil, rule.SkipsMappings(name):
		case !exists:
			warnings.Add(at, noSuchRealm, diag.Quoted(name), effectOfMiss(at), c.suggestRealm(name))
		case !usesMappings(realmType) && !isExcepted(at):
			warnings.Add(at, realmSkipsMappings, diag.Quoted(name))
		}
	})
	return warnings
}

func usesMappings(realmType string) bool { return realmType != "native" && realmType != "file" }

func (c Cluster) suggestRealm(name string) string {
	usable := lists.Filter(lists.SortedKeys(c.Realms), func(realm string) bool { return usesMappings(c.Realms[realm]) })
	if len(usable) == 0 {
		return "Configure it: so far no realm uses mappings."
	}
	return diag.DidYouMean(name, usable, fmt.Sprintf("Configure it, or use one that it has: %s.", diag.Some(usable)))
}

func (c Cluster) doubtfulRoles(m mapping.Mapping) (warnings diag.Problems) {
	for i, name := range m.Roles {
		at := diag.At("roles").Index(i)
		switch stored, exists := c.Roles[name]; {
		case !exists:
			if meant := c.rolesOneSlipFrom(name); len(meant) > 0 {
				warnings.Add(at, misspeltRole, diag.Quoted(name), diag.Quoted(slices.Min(meant)))
			}
		case stored.Body.Metadata.Get("_deprecated").Text == "true":
			reason := strings.TrimSuffix(stored.Body.Metadata.Get("_deprecated_reason").Text, ".")
			warnings.Add(at, deprecatedRole, diag.Quoted(name), diag.Excerpt(reason, 300))
		}
	}
	return warnings
}

func (c Cluster) rolesOneSlipFrom(name string) (near []string) {
	written := wordsOf(name)
	for existing := range c.Roles {
		isAboutAsLong := max(len(name)-len(existing), len(existing)-len(name)) <= 1
		if isAboutAsLong && differByOneSlip(written, wordsOf(existing)) {
			near = append(near, existing)
		}
	}
	return near
}

func wordsOf(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return strings.ContainsRune(" _-.", r) })
}

// differByOneSlip is true of names that differ in case or separators, or by a typo in one word.
func differByOneSlip(a, b []string) bool {
	if strings.Join(a, "") == strings.Join(b, "") {
		return true
	}
	if len(a) != len(b) {
		return false
	}
	i := 0
	for a[i] == b[i] {
		i++
	}
	return slices.Equal(a[i+1:], b[i+1:]) && isTypo(a[i], b[i])
}

// isTypo is false of short words and numbers, by which the roles of a family differ: team_a, team_b, tier1, tier2.
func isTypo(a, b string) bool {
	const shortestWord = 5
	if max(len(a), len(b)) < shortestWord || strings.ContainsFunc(a+b, unicode.IsDigit) {
		return false
	}
	for i := 1; i < len(a); i++ {
		if swapped := a[:i-1] + a[i:i+1] + a[i-1:i] + a[i+1:]; swapped == b {
			return true
		}
	}
	differOnlyAtEnd := len(a) == len(b) && a[:len(a)-1] == b[:len(b)-1] // as teamA and teamB do
	return !differOnlyAtEnd && levenshtein.Distance(a, b, nil) == 1
}
