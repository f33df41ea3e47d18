package conformance

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

type generatedRole struct {
	body string
	// isDocumented marks what the errors guide lists as refused by the plan though a server stores it.
	isDocumented bool
}

func withIndexName(name string) string {
	return `{"indices":[{"names":["` + name + `"],"privileges":["read"]}]}`
}

func withQuery(query string) string {
	return fmt.Sprintf(`{"indices":[{"names":["§*"],"privileges":["read"],"query":%q}]}`, query)
}

func withRemoteEntry(members string) string {
	return `{"remote_indices":[{"clusters":["eu"],"privileges":["read"],` + members + `}]}`
}

func withMetadata(metadata string) string { return `{"metadata":` + metadata + `}` }

func nested(depth int, before, core, after string) string {
	return strings.Repeat(before, depth) + core + strings.Repeat(after, depth)
}

// rolesAtTheLimits has no regular expression past the limit, since one can stop the node.
func rolesAtTheLimits() []generatedRole {
	bodies := []string{
		withIndexName("a,b"), withIndexName("/a{1,2}/"), withRemoteEntry(`"names":["a,b"]`),
		withIndexName("/" + nested(100, "(", "a", ")") + "/"), withIndexName("/.*a.{20}/"), withIndexName(`/a\\b/`),
		withQuery(`{"query_string":{"query":"a","fields":["a"],"default_field":"a"}}`),
		withQuery(`{"type":{"value":"a"}}`), withQuery(`{"range":{"a":{"from":1,"include_lower":false}}}`),
	}
	for over := range 2 {
		text := func(taken int) string { return strings.Repeat("é", 16_000) + strings.Repeat("x", 766-taken+over) }
		bodies = append(bodies,
			withIndexName(text(0)), `{"run_as":["`+text(0)+`"]}`, `{"cluster":["cluster:`+text(8)+`"]}`,
			withQuery(`{"term":{"a":"`+text(17)+`"}}`), withRemoteEntry(`"names":["`+text(0)+`"]`),
			withMetadata(`{"a":"`+text(2)+`"}`), withMetadata(`{"a":{"b":["`+text(4)+`"]}}`),
			withMetadata(nested(20+over, `{"a":`, "1", "}")), withMetadata(nested(19+over, `{"a":[`, "{}", "]}")))
	}
	roles := []generatedRole{{withRemoteEntry(`"names":["a"],"query":{"term":{"a":[1]}}`), true}}
	for _, body := range bodies {
		roles = append(roles, generatedRole{body: body})
	}
	return roles
}

// sampleQuery is a working query, with @ for its options. It is written apart from the validator's table.
type sampleQuery struct {
	form, needed string
	common       string // options that are tried with any value
	rare         string // options with a value that works
}

const textOptions = `"analyzer":"standard" "auto_generate_synonyms_phrase_query":true "fuzziness":1 "lenient":true
	"fuzzy_rewrite":"constant_score" "fuzzy_transpositions":true "minimum_should_match":1 `

var sampleQueries = []sampleQuery{
	{`{"match_all":{@}}`, ``, ``, ``},
	{`{"bool":{@}}`, ``, `must should filter must_not minimum_should_match adjust_pure_negative`, `"mustNot":[]`},
	{`{"exists":{@}}`, `"field":"a"`, `field`, ``},
	{`{"ids":{@}}`, `"values":["a"]`, `values`, ``},
	{`{"terms":{@}}`, `"a":["a"]`, `a`, ``},
	{`{"term":{"a":{@}}}`, `"value":"a"`, `value term case_insensitive`, ``},
	{`{"prefix":{"a":{@}}}`, `"value":"a"`, `value case_insensitive`, `"rewrite":"constant_score"`},
	{`{"wildcard":{"a":{@}}}`, `"value":"a"`, `value wildcard case_insensitive`, `"rewrite":"constant_score"`},
	{`{"regexp":{"a":{@}}}`, `"value":"a"`, `value case_insensitive`,
		`"rewrite":"constant_score" "flags":"ALL" "flags_value":1 "max_determinized_states":9`},
	{`{"range":{"a":{@}}}`, ``, `gt gte lt lte`,
		`"from":1 "to":1 "include_lower":true "include_upper":true "format":"yyyy" "relation":"within" "time_zone":"UTC"`},
	{`{"match":{"a":{@}}}`, `"query":"a"`, `query operator`,
		textOptions + `"max_expansions":1 "prefix_length":1 "zero_terms_query":"all"`},
	{`{"multi_match":{@}}`, `"query":"a"`, `query fields operator type`,
		textOptions + `"max_expansions":1 "prefix_length":1 "zero_terms_query":"all" "slop":1 "tie_breaker":1`},
	{`{"query_string":{@}}`, `"query":"a"`, `query fields default_field default_operator type`,
		textOptions + `"allow_leading_wildcard":true "analyze_wildcard":true "enable_position_increments":true
		"escape":true "fuzzy_max_expansions":1 "fuzzy_prefix_length":1 "max_determinized_states":9 "phrase_slop":1
		"quote_analyzer":"standard" "quote_field_suffix":".a" "rewrite":"constant_score" "tie_breaker":1
		"time_zone":"UTC"`},
}

var (
	sampleValues = strings.Fields(`"a" "" 1 0 -1 1.5 "2" "-2" true "false" "TRUE" null "and" "OR" "phrase" "boolean"
		[] ["a"] [1,true] [""] [null] [["a"]] [{}] {} {"match_all":{}} [{"match_all":{}}]`)
	strayOptions = strings.Fields(`gteq musts values value query field type prefix operator slop cutoff_frequency
		case_insensitive fields flags all_fields`)
	outerQueries = []string{
		`@`, `@`, `{"bool":{"filter":[@]}}`, `{"bool":{"mustNot":@}}`, `{"constant_score":{"filter":@}}`,
		`{"nested":{"path":"a","query":{"bool":{"should":[{"match_all":{}},@]}}}}`,
	}
	keyPieces = []string{"a", "b", ".", ".", " ", `\t`, `\u00a0`, `\u2003`, `\u001f`, `\u0000`}
)

// misreadQuery has a list or an object in place of one value, an empty field name, or an empty flag.
var misreadQuery = regexp.MustCompile(
	`"(gte?|lte?|value)":[\[{]|,"term":[\[{]|"terms":\{"a":\[[\[{]|\{"":|"(case_insensitive|adjust_pure_negative)":""`)

type roleGenerator struct{ *rand.Rand }

func (g roleGenerator) pick(choices []string) string { return choices[g.IntN(len(choices))] }

func (g roleGenerator) role() generatedRole {
	if g.IntN(10) == 0 {
		return generatedRole{body: withMetadata(nested(g.IntN(2), `{"a":`, `{"`+g.metadataKey()+`":1}`, "}"))}
	}
	value := g.pick(sampleValues)
	query := strings.Replace(g.pick(outerQueries), "@", g.query(value), 1)
	// Where one value is due, the server's parser may stumble through a list or an object.
	return generatedRole{withQuery(query), misreadQuery.MatchString(query)}
}

func (g roleGenerator) metadataKey() (key string) {
	for range g.IntN(5) {
		key += g.pick(keyPieces)
	}
	return key
}

// query changes one thing in a sample.
func (g roleGenerator) query(value string) string {
	sample := sampleQueries[g.IntN(len(sampleQueries))]
	with := func(option string) string {
		key, _, _ := strings.Cut(option, ":")
		if sample.needed != "" && !strings.HasPrefix(sample.needed, key) {
			option = sample.needed + "," + option
		}
		return strings.Replace(sample.form, "@", option, 1)
	}
	switch choice := g.IntN(10); {
	case choice == 0:
		kind := strings.Split(sample.form, `"`)[1]
		body := g.pick([]string{`{}`, `{"a":@}`, `{"a":@}`, `{"":@}`, `{"a":@,"b":@}`, `{"a":@,"boost":1}`})
		return fmt.Sprintf(`{%q:%s}`, kind, strings.ReplaceAll(body, "@", value))
	case choice == 1:
		stray := g.pick(strayOptions)
		if strings.Contains(sample.rare, `"`+stray+`"`) {
			return strings.Replace(sample.form, "@", "", 1)
		}
		return with(fmt.Sprintf(`%q:%s`, stray, value))
	case choice < 5 && sample.rare != "":
		return with(g.pick(strings.Fields(sample.rare)))
	default:
		return with(fmt.Sprintf(`%q:%s`, g.pick(strings.Fields(sample.common+" boost _name")), value))
	}
}
