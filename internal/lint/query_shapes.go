package lint

import (
	"slices"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/jsontree"
)

// queryShape is what the server's parser takes for one type of query.
type queryShape struct {
	layout  layout
	example string
	needs   []string // one of these options must be given
	options options  // besides commonOptions
	// rare are its other options, with spaces between. Their values are left to the server.
	rare string
}

type layout int

const (
	onlyOptions  layout = iota // {option: ...}
	fieldOptions               // {field: {option: ...}}, or {field: value} if it needs an option
	fieldList                  // {field: [...], option: ...}
)

type options map[string]valueRule

// valueRule is what an option takes. The zero rule takes anything.
type valueRule struct {
	wanted string
	allows func(jsontree.Value) bool
}

var commonOptions = options{"boost": aBoost, "_name": aValue}

const rareInTextQueries = "analyzer auto_generate_synonyms_phrase_query fuzziness fuzzy_rewrite " +
	"fuzzy_transpositions lenient minimum_should_match "

var queryShapes = map[string]queryShape{
	"match_all": {example: `{}`, options: options{"_name": aString}},
	"bool": {
		example: `{"filter": [...]}`,
		options: options{"minimum_should_match": orNull(aValue), "adjust_pure_negative": aFlag, "_name": aString},
		rare:    "filter must must_not mustNot should", // Check sees to the queries in these
	},
	"exists": {example: `{"field": "team"}`, needs: []string{"field"}, options: options{"field": aFieldName}},
	"ids":    {example: `{"values": ["1"]}`, options: options{"values": someIDs, "_name": aString}},
	"terms":  {layout: fieldList, example: `{"team": ["a", "b"]}`},
	"term": {
		layout: fieldOptions, example: `{"team": "a"}`, needs: []string{"value", "term"},
		options: options{"value": aValue, "term": aValue, "case_insensitive": aFlag},
	},
	"prefix": {
		layout: fieldOptions, example: `{"team": "a"}`, needs: []string{"value"},
		options: options{"value": aValue, "case_insensitive": aFlag},
		rare:    "rewrite",
	},
	"wildcard": {
		layout: fieldOptions, example: `{"team": "a*"}`, needs: []string{"value", "wildcard"},
		options: options{"value": aValue, "wildcard": aValue, "case_insensitive": aFlag},
		rare:    "rewrite",
	},
	"regexp": {
		layout: fieldOptions, example: `{"team": "a.*"}`, needs: []string{"value"},
		options: options{"value": aValue, "case_insensitive": aFlag},
		rare:    "flags flags_value max_determinized_states rewrite",
	},
	"range": {
		layout: fieldOptions, example: `{"level": {"gte": 1}}`,
		options: options{"gt": aBound, "gte": aBound, "lt": aBound, "lte": aBound},
		rare:    "format relation time_zone " + oldRangeOptions,
	},
	"match": {
		layout: fieldOptions, example: `{"title": "a"}`, needs: []string{"query"},
		options: options{"query": aValue, "operator": anOperator},
		rare:    rareInTextQueries + "max_expansions prefix_length zero_terms_query",
	},
	"multi_match": {
		example: `{"query": "a", "fields": ["title"]}`, needs: []string{"query"},
		options: options{"query": aValue, "fields": someFields, "operator": anOperator, "type": aMatchType},
		rare:    rareInTextQueries + "max_expansions prefix_length slop tie_breaker zero_terms_query",
	},
	"query_string": {
		example: `{"query": "team:a"}`, needs: []string{"query"},
		options: options{
			"query": aValue, "fields": aFieldList, "default_field": aValue, "default_operator": anOperator,
			"type": aMatchType,
		},
		rare: rareInTextQueries + "allow_leading_wildcard analyze_wildcard enable_position_increments escape " +
			"fuzzy_max_expansions fuzzy_prefix_length max_determinized_states phrase_slop quote_analyzer " +
			"quote_field_suffix rewrite tie_breaker time_zone",
	},
}

const oldRangeOptions = "from include_lower include_upper to"

var matchTypes = []string{"best_fields", "most_fields", "cross_fields", "phrase", "phrase_prefix", "bool_prefix"}

var (
	aValue     = valueRule{"one string, number or boolean", jsontree.Value.IsScalar}
	aString    = valueRule{"a string", func(v jsontree.Value) bool { return v.Kind == jsontree.String }}
	aBound     = orNull(aValue)
	aFieldName = valueRule{"the name of a field", isFieldName}
	aFieldList = valueRule{"a list of field names", listOf(isFieldName)}
	aTermList  = valueRule{"a list of strings, numbers or booleans", listOf(jsontree.Value.IsScalar)}
	aBoost     = valueRule{"a number that is not negative", isBoost}
	aFlag      = valueRule{"true or false", isFlag}
	anOperator = valueRule{`"and" or "or"`, func(v jsontree.Value) bool {
		return strings.EqualFold(v.Text, "and") || strings.EqualFold(v.Text, "or")
	}}
	aMatchType = valueRule{"one of " + strings.Join(matchTypes, ", "), func(v jsontree.Value) bool {
		return slices.Contains(matchTypes, v.Text) || v.Text == "boolean" // an old name of best_fields
	}}
	someFields = valueRule{aFieldList.wanted, func(v jsontree.Value) bool {
		return isFieldName(v) || aFieldList.allows(v)
	}}
	someIDs = valueRule{"a list of IDs", func(v jsontree.Value) bool {
		return v.Kind == jsontree.String || aTermList.allows(v)
	}}
)

func orNull(rule valueRule) valueRule {
	return valueRule{rule.wanted, func(v jsontree.Value) bool { return !v.IsSet() || rule.allows(v) }}
}

func listOf(allows func(jsontree.Value) bool) func(jsontree.Value) bool {
	return func(v jsontree.Value) bool {
		isRefused := func(item jsontree.Value) bool { return !allows(item) }
		return v.Kind == jsontree.Array && !slices.ContainsFunc(v.Items, isRefused)
	}
}

func isFlag(v jsontree.Value) bool { return v.Text == "true" || v.Text == "false" }

func isFieldName(v jsontree.Value) bool { return v.IsScalar() && v.Text != "" }

// isBoost takes a number in a string too, as Java spells it.
func isBoost(v jsontree.Value) bool {
	boost, err := strconv.ParseFloat(strings.TrimRight(strings.TrimSpace(v.Text), "fFdD"), 64)
	return err == nil && boost >= 0
}

// rule finds an option of the query.
func (s queryShape) rule(option string) (rule valueRule, found bool) {
	if rule, found = s.options[option]; found {
		return rule, true
	}
	rule, found = commonOptions[option]
	return rule, found || slices.Contains(strings.Fields(s.rare), option)
}
