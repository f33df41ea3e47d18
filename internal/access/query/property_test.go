package query_test

import (
	"encoding/json"
	"flag"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-esroles/internal/access/query"
	"terraform-provider-esroles/internal/work"
)

// document has, as bits, any of the values 0 to 2 in each of two fields, and then whether a match query matches.
type document uint

const documents = 1 << 7

func (d document) has(field, value int) bool { return d>>(3*field+value)&1 == 1 }

type object = map[string]any

// model is a query and, apart from it, its meaning.
type model struct {
	json    object
	matches func(document) bool
}

func drawModel(t *rapid.T, depth int) model {
	number := func(most int) int { return rapid.IntRange(0, most).Draw(t, "number") }
	if depth > 0 && number(2) > 0 {
		return drawBool(t, depth-1)
	}
	field, a, b := number(1), number(2), number(2)
	name := []string{"f", "g"}[field]
	between := func(low, high int) func(document) bool {
		return func(d document) bool {
			return slices.ContainsFunc([]int{0, 1, 2}, func(v int) bool { return low <= v && v <= high && d.has(field, v) })
		}
	}
	either := func(d document) bool { return d.has(field, a) || d.has(field, b) }
	return []model{
		{object{"term": object{name: a}}, between(a, a)},
		{object{"terms": object{name: []int{a, b}}}, either},
		{object{"term": object{name: object{"value": a, "boost": 2}}}, between(a, a)},
		{object{"range": object{name: object{"gte": a}}}, between(a, 2)},
		{object{"range": object{name: object{"gte": a, "lte": b}}}, between(a, b)},
		{object{"exists": object{"field": name}}, between(0, 2)},
		{object{"match": object{"title": "x"}}, func(d document) bool { return d.has(2, 0) }},
		{object{"match_all": object{}}, func(document) bool { return true }},
		{object{"match_none": object{}}, func(document) bool { return false }},
	}[number(lastLeaf)]
}

// lastLeaf is the last kind of leaf to draw. The first three are unrelated unless equal.
var lastLeaf int

func drawModels(t *rapid.T, depth, most int) []model {
	models := make([]model, rapid.IntRange(0, most).Draw(t, "count"))
	for i := range models {
		models[i] = drawModel(t, depth)
	}
	return models
}

func matching(models []model, d document) (count int) {
	for _, m := range models {
		if m.matches(d) {
			count++
		}
	}
	return count
}

func drawBool(t *rapid.T, depth int) model {
	filter, should, mustNot := drawModels(t, depth, 2), drawModels(t, depth, 8-4*depth), drawModels(t, depth, 1)
	setting := rapid.IntRange(-2, 3).Draw(t, "minimum")
	body := object{"minimum_should_match": setting}
	for key, models := range map[string][]model{"filter": filter, "should": should, "must_not": mustNot} {
		clauses := []object{}
		for _, m := range models {
			clauses = append(clauses, m.json)
		}
		body[key] = clauses
	}
	need := setting
	if setting < 0 {
		need += len(should)
	}
	if len(filter) == 0 {
		need = max(need, 1)
	}
	return model{object{"bool": body}, func(d document) bool {
		enough := len(filter)+len(should) == 0 || matching(should, d) >= need
		return enough && matching(filter, d) == len(filter) && matching(mustNot, d) == 0
	}}
}

func parseModels(t *rapid.T, models []model) (queries []query.Query) {
	for _, m := range models {
		text, err := json.Marshal(m.json)
		if err != nil {
			t.Fatal(err)
		}
		queries = append(queries, query.Parse(string(text)))
	}
	return queries
}

func seedUnlessGiven(t *testing.T) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAgainstEveryDocument(t *testing.T) {
	seedUnlessGiven(t)
	for _, lastLeaf = range []int{2, 8} {
		var widenings, others, flagged, certain int
		rapid.Check(t, func(t *rapid.T) {
			candidate, limit := append(drawModels(t, 2, 1), drawModel(t, 2)), drawModels(t, 2, 4)
			gains := query.Gains(parseModels(t, candidate), parseModels(t, limit), work.NewBudget(1e7))
			for d := range document(documents) {
				if matching(candidate, d) > 0 && matching(limit, d) == 0 {
					if widenings++; len(gains) == 0 {
						t.Fatalf("missed document %07b", d)
					}
					return
				}
			}
			if others++; len(gains) == 0 {
				return
			}
			if flagged++; lastLeaf == 2 {
				t.Fatalf("false alarm on logic alone: %v", gains)
			}
			if slices.ContainsFunc(gains, func(g query.Gain) bool { return g.Certain }) {
				certain++
			}
		})
		t.Logf("%d kinds of leaf: %d widenings; of %d others, %d flagged, %d as certain",
			lastLeaf+1, widenings, others, flagged, certain)
	}
}
