package conformance

import (
	"maps"
	"slices"
	"strings"
)

const (
	ofGroup      = `"rules":{"field":{"groups":"§g"}}`
	plainMapping = `{"enabled":true,"roles":["§a"],` + ofGroup + `}`
)

func withRule(rule string) string { return `{"enabled":true,"roles":["§a"],"rules":` + rule + `}` }

func withTemplates(templates string) string {
	return `{"enabled":true,"role_templates":` + templates + `,` + ofGroup + `}`
}

// mappingRows cannot show that a write stays hidden until a refresh, since the other rows refresh too.
func mappingRows() []row {
	rows := []row{
		{name: "mapping/put and delete", steps: []step{
			put(mappings+"/§a", `{"enabled":false,"roles":["§b"],"metadata":{"k":1},`+ofGroup+`}`),
			post(mappings+"/§a"+quickly, plainMapping),
			put(mappings+"/§b"+quickly, plainMapping),
			remove(mappings + "/§missing"), // refreshes all the same
			get(mappings).seeing(ownEntries),
			get(mappings + "/§a,§missing"),
			get(mappings + "/§*"),
			remove(mappings + "/§a,§b"),
			remove(mappings + "/§a"),
			get(mappings + "/§a"),
			put(mappings, plainMapping),
		}},
		{name: "mapping/names", steps: []step{
			put(mappings+"/§%2F..%2C%20%25%2B%C3%A9%2A%20", plainMapping),
			put(mappings+"/§"+strings.Repeat("a", 487), plainMapping),
			put(mappings+"/§"+strings.Repeat("a", 488), plainMapping),
			put(mappings+"/§a-read-only-operator-mapping", plainMapping),
			get(mappings).seeing(ownEntries),
			remove(mappings + "/§" + strings.Repeat("a", 488)),
		}},
	}
	bodies := map[string]string{
		"loose values":       `{"enabled":"false","roles":["b",1,true,"b",""],"role_templates":[],"type":"x",` + ofGroup + `}`,
		"one role":           `{"enabled":true,"roles":"§a","metadata":{"z":1.10,"a":{"_k":null}},` + ofGroup + `}`,
		"lists of one":       withRule(`{"any":[{"field":{"a":["x"]}},{"field":{"a":[null]}},{"field":{"a":["b","a","b"]}},{"any":[]}]}`),
		"numbers":            withRule(`{"all":[{"field":{"a":[1.9,-1.9,1e3,"1.5",true]}},{"except":{"field":{"a":null}}}]}`),
		"templates":          withTemplates(`[{"template":{"source":"§{{username}}", "params":{"z":1.50}}},{"template":"{ \"source\": \"[]\" }","format":"JSON"}]`),
		"one template":       withTemplates(`{"template":{"source":"§a"}}`),
		"bare template":      withTemplates(`[{"template":"{{username}}"}]`),
		"no enabled":         `{"roles":["§a"],` + ofGroup + `}`,
		"no rules":           `{"enabled":true,"roles":["§a"]}`,
		"no roles":           `{"enabled":true,` + ofGroup + `}`,
		"empty roles":        `{"enabled":true,"roles":[],` + ofGroup + `}`,
		"null roles":         `{"enabled":true,"roles":null,` + ofGroup + `}`,
		"roles and template": `{"enabled":true,"roles":["§a"],"role_templates":[{"template":{"source":"a"}}],` + ofGroup + `}`,
		"unknown key":        `{"enabled":true,"roles":["§a"],"colour":"red",` + ofGroup + `}`,
		"reserved metadata":  `{"enabled":true,"roles":["§a"],"metadata":{"_k":1},` + ofGroup + `}`,
		"empty rule":         withRule(`{}`),
		"unknown rule":       withRule(`{"none":[]}`),
		"except at the top":  withRule(`{"except":{"all":[]}}`),
		"except in any":      withRule(`{"any":[{"except":{"all":[]}}]}`),
		"two fields":         withRule(`{"field":{"a":1,"b":2}}`),
		"no values":          withRule(`{"field":{"a":[]}}`),
		"nested values":      withRule(`{"field":{"a":[[1]]}}`),
	}
	for _, name := range slices.Sorted(maps.Keys(bodies)) {
		rows = append(rows, row{name: "mapping/" + name, steps: []step{put(mappings+"/§a", bodies[name]), get(mappings + "/§a")}})
	}
	return rows
}
