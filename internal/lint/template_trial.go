package lint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mustache"
)

// standIn takes the place of every value. It is valid JSON both within a string and outside one.
const standIn = "1"

const (
	unquotedText = "%s is text, and gets no quotes of its own, so the result is not valid JSON. " +
		"Write %s within JSON quotes."
	unquotedCollection = "%s does not write a list or an object as JSON. Write %s in its place."
	quotedJSON         = "%s is within quotes, where a list or an object is not valid JSON. " +
		`Make "source" a string, with no quotes around that tag. For a single value, write %s in its place.`
	invalidResult    = "with %s for each value, it is not valid JSON at %v. Correct the source there."
	termsWithoutList = `"terms" takes a list, and is given a string. Use "term" for a single value. For a list, ` +
		`make "source" a string, with {{#toJson}}name{{/toJson}} and no quotes around it.`
)

// These are the variables whose type is the same for every user.
var (
	textVariables       = []string{"_user.username", "_user.full_name", "_user.email"}
	collectionVariables = []string{"_user", "_user.roles", "_user.metadata"}
)

// trial is a template filled in for one kind of user.
type trial struct {
	hidden []string // the sections whose value is false or empty

	text            []byte
	inString        bool
	afterBackslash  bool
	misuse          string // of a tag, with the remedy
	isUnforeseeable bool   // it has a JSON comment, or a raw value that may be any piece of JSON
}

func (t *trial) fill(parts []mustache.Part) {
	for _, part := range parts {
		switch part.Kind {
		case mustache.Text:
			t.write(part.Text)
		case mustache.Section, mustache.Inverted:
			if slices.Contains(t.hidden, part.Text) == (part.Kind == mustache.Inverted) {
				t.fill(part.Body)
			}
		case mustache.Join, mustache.URL:
			t.write(standIn)
		default:
			t.checkValue(part)
			t.write(standIn)
		}
	}
}

func (t *trial) write(text string) {
	t.text = append(t.text, text...)
	for _, c := range []byte(text) {
		switch {
		case t.afterBackslash:
			t.afterBackslash = false
		case c == '\\':
			t.afterBackslash = true
		case c == '"':
			t.inString = !t.inString
		case c == '/' && !t.inString:
			t.isUnforeseeable = true
		}
	}
}

func (t *trial) checkValue(value mustache.Part) {
	name := value.Text
	isText := slices.Contains(textVariables, name)
	asJSON := func() fmt.Stringer { return mustache.QuotedTag("#toJson}}", name+"{{/toJson") }
	switch {
	case t.inString && value.Kind == mustache.ToJSON && !isText:
		t.misuse = fmt.Sprintf(quotedJSON, asJSON(), mustache.QuotedTag("", name))
	case t.inString:
	case isText:
		t.misuse = fmt.Sprintf(unquotedText, name, mustache.QuotedTag("", name))
	case value.Kind != mustache.ToJSON && slices.Contains(collectionVariables, name):
		t.misuse = fmt.Sprintf(unquotedCollection, mustache.QuotedTag("", name), asJSON())
	case value.Kind == mustache.Raw:
		t.isUnforeseeable = true
	}
}

// result gives the query, or why the server could not use it. It gives neither for what it cannot foresee.
func (t *trial) result() (query jsontree.Value, problem string) {
	query, err := jsontree.Parse(string(t.text))
	switch {
	case err != nil && t.isUnforeseeable:
		return query, ""
	case err != nil:
		return query, fmt.Sprintf(invalidResult, standIn, err)
	case t.misuse != "":
		return query, t.misuse
	case holdsTemplate(query):
		return query, `its source is a template again. Remove the inner "template" and "source".`
	}
	for _, clause := range clauses(query) {
		problem = cmp.Or(problem, filledClauseProblem(clause))
	}
	return query, problem
}

func filledClauseProblem(clause jsontree.Value) string {
	isFilledIn := func(m jsontree.Member) bool { return strings.Contains(m.Key, standIn) || m.Value.Text == standIn }
	if clause.Text == standIn || slices.ContainsFunc(clause.Members, isFilledIn) {
		return ""
	}
	if holdsTemplate(clause) {
		return misplacedTemplate
	}
	if terms := clause.Get("terms").Members; len(terms) == 1 && terms[0].Value.Kind == jsontree.String {
		return termsWithoutList
	}
	return clauseProblem(clause)
}

// appendSectionNames adds the names that are not there yet, but stops once there are too many to try.
func appendSectionNames(names []string, parts []mustache.Part) []string {
	for _, part := range parts {
		isSection := part.Kind == mustache.Section || part.Kind == mustache.Inverted
		if isSection && len(names) <= maxSectionNames && !slices.Contains(names, part.Text) {
			names = append(names, part.Text)
		}
		if isSection {
			names = appendSectionNames(names, part.Body)
		}
	}
	return names
}

// maxSectionNames bounds the trials, which double with each name.
const maxSectionNames = 6

// tryTemplate gives the queries that a template makes with each choice of sections, all shown first.
// A choice may be one that no user has, so there is a problem only if every choice has one.
func tryTemplate(parts []mustache.Part) (queries []jsontree.Value, firstProblem string) {
	names := appendSectionNames(nil, parts)
	isTooMany := len(names) > maxSectionNames
	for choice := range 1 << min(len(names), maxSectionNames) {
		var t trial
		for i, name := range names {
			if choice&(1<<i) != 0 {
				t.hidden = append(t.hidden, name)
			}
		}
		t.fill(parts)
		switch query, problem := t.result(); problem {
		case "":
			queries = append(queries, query)
		case t.misuse: // the tag fails every user who is shown it, whatever the other sections give
			return nil, problem
		default:
			firstProblem = cmp.Or(firstProblem, problem)
		}
	}
	if len(queries) > 0 || isTooMany {
		return queries, ""
	}
	return nil, firstProblem
}
