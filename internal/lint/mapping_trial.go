package lint

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/mustache"
)

const sampleGroup = "a_group"

// sampleValues are the kinds of metadata that a template may be written for. One of them is JSON itself.
var sampleValues = []jsontree.Value{
	jsontree.NewString("sales"), {}, jsontree.NewArray(jsontree.NewString("sales")), jsontree.NewString(`"sales"`),
}

// maxSampledKeys bounds the trials, which multiply with each key of metadata that a template uses.
const maxSampledKeys = 3

// trySamples fills t in for people with these groups, with and without a DN, and with every mix of sampleValues.
func trySamples(t mapping.Template, groupLists ...[]string) (results []mapping.Result) {
	parts, _ := t.Parts()
	keys := metadataKeys(parts)
	samples := [][]jsontree.Member{nil}
	for _, key := range keys[:min(len(keys), maxSampledKeys)] {
		var longer [][]jsontree.Member
		for _, sample := range samples {
			for _, value := range sampleValues {
				longer = append(longer, append(slices.Clone(sample), jsontree.Member{Key: key, Value: value}))
			}
		}
		samples = longer
	}
	for _, sample := range samples {
		person := rule.Person{Username: "ann", Realm: "sso", Metadata: jsontree.NewObject(sample...)}
		for _, person.Groups = range groupLists {
			for _, person.DN = range []string{"cn=ann", ""} {
				got := t.Render(person)
				got.IsCertain = got.IsCertain && len(keys) <= maxSampledKeys
				results = append(results, got)
			}
		}
	}
	return results
}

func metadataKeys(parts []mustache.Part) (keys []string) {
	for _, part := range parts {
		key, isMetadata := strings.CutPrefix(part.Text, rule.MetadataPrefix)
		if isMetadata && part.Kind != mustache.Text {
			keys = append(keys, key)
		}
		keys = append(keys, metadataKeys(part.Body)...)
	}
	return lists.SortedSet(keys)
}

func allFail(results []mapping.Result) bool {
	return !slices.ContainsFunc(results, func(r mapping.Result) bool { return !r.Fails || !r.IsCertain })
}

func givesGroupAsRole(r mapping.Result) bool { return slices.Contains(r.Roles, sampleGroup) }
