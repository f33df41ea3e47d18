package lint

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
)

const (
	notText = "%s is %s, and this field holds only text, so %s. Write the name in quotes. " +
		"Read a YAML file with decode_mappings, since yamldecode turns no into false and 007 into 7."
	realmSkipsMappings = "the users of the realm %s skip mappings, so they get nothing from this one. " +
		"Give the roles to the users themselves."
	realmOrGroup = `it has a realm and a group, and either is enough, so everybody in the realm matches. ` +
		`For the group in that realm, write "all".`
)

// Rule finds what the server refuses in a mapping's rule of the right shape, and what is unlikely to be meant.
func Rule(r rule.Rule, at diag.Path) (refusals, warnings diag.Problems) {
	r.EachField(at, func(field jsontree.Member, at diag.Path) {
		if !strings.HasPrefix(field.Key, rule.MetadataPrefix) && !slices.Contains(rule.FixedFields, field.Key) {
			warnings.Add(at, "nobody has the field %s, so only null matches it. %s",
				diag.Quoted(field.Key), suggestField(field.Key))
		}
		rule.EachValue(field, at, func(value jsontree.Value, at diag.Path) {
			if value.Kind != jsontree.String {
				return
			}
			if rule.IsPattern(value.Text) {
				if err := pattern.Check(value.Text, pattern.OtherNames, pattern.AnyLucene); err != nil {
					refusals.Add(at, "%s %s", diag.Quoted(value.Text), explainRefusedValue(err))
					return
				}
			}
			warnAboutValue(&warnings, at, field.Key, value.Text)
		})
	})
	warnAboutWholeRealms(&warnings, at, r.Document())
	switch {
	case len(refusals) > 0:
	case r.MatchesNobody():
		warnings.Add(at, "it matches nobody. Correct it, or set enabled to false if that is meant.")
	case r.MatchesEverybody():
		warnings.Add(at, "it matches everybody who signs in through a realm that uses mappings. "+
			"Name a group or a realm, unless that is meant.")
	}
	return refusals, warnings
}

// ValuesThatAreNotText finds the booleans and numbers in fields that hold only text. The server stores them.
func ValuesThatAreNotText(m mapping.Mapping) (problems diag.Problems) {
	eachValueOf(m.Rule, rule.FixedFields, func(value jsontree.Value, at diag.Path) {
		if value.Kind == jsontree.Bool || value.Kind == jsontree.Number {
			problems.Add(at, notText, value.Text, value.Kind, effectOfMiss(at))
		}
	})
	return problems
}

func eachValueOf(r rule.Rule, fields []string, visit func(jsontree.Value, diag.Path)) {
	r.EachField(diag.At("rules"), func(field jsontree.Member, at diag.Path) {
		if slices.Contains(fields, field.Key) {
			rule.EachValue(field, at, visit)
		}
	})
}

func isExcepted(at diag.Path) bool { return at.HasKey("except") }

// effectOfMiss continues "so", for a value that does not match whom it seems to.
func effectOfMiss(at diag.Path) string {
	if isExcepted(at) {
		return "it does NOT keep out the people that it is meant for"
	}
	return "it misses the people that it is meant for"
}

func warnAboutValue(warnings *diag.Problems, at diag.Path, field, text string) {
	if field == rule.RealmField && rule.SkipsMappings(text) && !isExcepted(at) {
		warnings.Add(at, realmSkipsMappings, diag.Quoted(text))
	}
	if isPlain(text) {
		return
	}

	finders := []slipFinder{pastedCharacter}
	if !strings.HasPrefix(field, rule.MetadataPrefix) { // which may well be empty
		finders = append(finders, emptyName)
	}
	isPattern := rule.IsPattern(text)
	if isPattern {
		finders = append(finders, foreignRegex)
	}
	// The server ignores the spaces around a distinguished name.
	isDN := (field == rule.DNField || field == rule.GroupsField) && strings.Contains(text, "=") && !isPattern
	if !isDN {
		finders = append(finders, outerSpace)
	}
	nameKind{effectOfMiss(at), finders}.warnAbout(warnings, at, text)
}

// warnAboutWholeRealms does not look into an except, where it is usual to list a realm beside a group.
func warnAboutWholeRealms(warnings *diag.Problems, at diag.Path, document jsontree.Value) {
	member := document.Members[0]
	if isEnoughAlone(rule.RealmField, document) && isEnoughAlone(rule.GroupsField, document) {
		warnings.Add(at.Key(member.Key), realmOrGroup)
		return
	}
	for i, item := range member.Value.Items {
		warnAboutWholeRealms(warnings, at.Key(member.Key).Index(i), item)
	}
}

// isEnoughAlone reports whether a rule tests a field, or has such a test among its alternatives.
func isEnoughAlone(field string, document jsontree.Value) bool {
	hasField := func(alternative jsontree.Value) bool { return isEnoughAlone(field, alternative) }
	return document.Get("field").Get(field).IsSet() || slices.ContainsFunc(document.Get("any").Items, hasField)
}

func suggestField(field string) string {
	if field == "realm" {
		field = "realm.name" // too far off to pass for a slip
	}
	return diag.DidYouMean(field, rule.FixedFields, "Use username, dn, groups, realm.name or metadata.<key>.")
}

func explainRefusedValue(err error) string {
	_, isMalformed := errors.AsType[*pattern.SyntaxError](err)
	_, hasBadValue := errors.AsType[*pattern.ValueError](err)
	if isMalformed || hasBadValue {
		return fmt.Sprintf(`starts with a slash, so it is a regular expression, but %v. Correct it, or start a `+
			`wildcard with \/ to match a slash.`, err)
	}
	return fmt.Sprintf("cannot be used: %v. Split it into a list of simpler patterns.", err)
}
