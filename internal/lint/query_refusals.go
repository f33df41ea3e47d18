package lint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

const (
	noTypeQuery    = `there is no "type" query. Remove it, or filter on a field with "term".`
	oldRangeOption = `Elasticsearch %s no longer has %q in a range query. Write "gt", "gte", "lt" or "lte".`
)

var (
	withoutOldRangeOptions = role.Version{Major: 9, Minor: 5, Patch: 3}
	// From this version on, a query may have options that queryShapes lacks.
	newerThanQueryShapes = role.Version{Major: 9, Minor: 6}
)

// checkQueryShapes holds the common queries of a role against queryShapes.
func (s Server) checkQueryShapes(d Draft) diag.Problems {
	c := checker{draft: d}
	for path, e := range d.Role.IndexEntries() {
		if e.Query == "" {
			continue
		}
		query, err := jsontree.Parse(e.Query)
		if err != nil {
			continue // Check reports it
		}
		reader := s
		if e.Clusters != nil {
			reader = Server{} // another cluster reads this query
		}
		var problems diag.Problems
		for _, clause := range clauses(query) {
			if problem := reader.shapeProblem(clause); problem != "" {
				problems.Add(path.Key("query"), "%s", problem)
			}
		}
		c.addFirstFew(path.Key("query"), problems)
	}
	return c.found()
}

func (s Server) shapeProblem(clause jsontree.Value) string {
	if len(clause.Members) != 1 {
		return "" // Check reports it
	}
	kind, body := clause.Members[0].Key, clause.Members[0].Value
	shape, isCommon := queryShapes[kind]
	switch {
	case kind == "type":
		return noTypeQuery
	case !isCommon:
		return ""
	case shape.layout == onlyOptions:
		return shapeCheck{shape, kind, s}.inOptions(body.Members)
	default:
		return shapeCheck{shape, kind, s}.inField(body.Members)
	}
}

// shapeCheck is for one type of query on one server. Its methods give the first problem, or "".
type shapeCheck struct {
	queryShape
	kind   string
	server Server
}

func (c shapeCheck) inField(members []jsontree.Member) string {
	var fields, beside []jsontree.Member
	for _, m := range members {
		_, isOption := commonOptions[m.Key]
		if c.layout == fieldList && isOption && m.Value.Kind != jsontree.Array {
			beside = append(beside, m)
		} else {
			fields = append(fields, m)
		}
	}
	if len(fields) > 1 {
		return fmt.Sprintf(`the %s query takes one field, and has %s and %s. Join a query for each with "bool".`,
			c.kind, diag.Quoted(fields[0].Key), diag.Quoted(fields[1].Key))
	}
	if len(fields) == 0 || fields[0].Key == "" {
		return c.withExample("names no field")
	}
	field := fields[0]
	switch {
	case c.layout == fieldList:
		return cmp.Or(c.inValue(field, aTermList), c.inOptions(beside))
	case field.Value.Kind == jsontree.Object:
		return c.inOptions(field.Value.Members)
	case len(c.needs) == 0:
		return c.withExample("needs an object for " + diag.Quoted(field.Key).String())
	case c.kind == "term" && field.Value.Kind == jsontree.Array:
		return `the term query takes one value. For a list, write "terms".`
	default:
		return c.inValue(field, aValue)
	}
}

func (c shapeCheck) inOptions(given []jsontree.Member) string {
	for _, option := range given {
		if problem := c.inOption(option); problem != "" {
			return problem
		}
	}
	isNeeded := func(option jsontree.Member) bool { return slices.Contains(c.needs, option.Key) }
	if len(c.needs) > 0 && !slices.ContainsFunc(given, isNeeded) {
		return c.withExample(fmt.Sprintf("has no %q", c.needs[0]))
	}
	return ""
}

func (c shapeCheck) inOption(option jsontree.Member) string {
	rule, found := c.rule(option.Key)
	if !found {
		return c.unknownOption(option.Key)
	}
	isOld := c.kind == "range" && slices.Contains(strings.Fields(oldRangeOptions), option.Key)
	if isOld && c.server.Version.AtLeast(withoutOldRangeOptions) {
		return fmt.Sprintf(oldRangeOption, c.server.Version, option.Key)
	}
	return c.inValue(option, rule)
}

func (c shapeCheck) unknownOption(name string) string {
	known := slices.Concat(lists.SortedKeys(c.options), lists.SortedKeys(commonOptions), strings.Fields(c.rare))
	if meant, found := diag.ClosestWord(name, known, 2); found {
		return fmt.Sprintf("the %s query has no option %s. Did you mean %q?", c.kind, diag.Quoted(name), meant)
	}
	if c.server.Serverless || c.server.Version.AtLeast(newerThanQueryShapes) {
		return ""
	}
	return c.withExample("has no option " + diag.Quoted(name).String())
}

func (c shapeCheck) inValue(m jsontree.Member, rule valueRule) string {
	if rule.allows == nil || rule.allows(m.Value) {
		return ""
	}
	return fmt.Sprintf("the %s query cannot take the value of %s. Write %s.", c.kind, diag.Quoted(m.Key), rule.wanted)
}

func (c shapeCheck) withExample(problem string) string {
	return fmt.Sprintf("the %s query %s. Write it like {%q: %s}.", c.kind, problem, c.kind, c.example)
}
