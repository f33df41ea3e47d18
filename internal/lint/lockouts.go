package lint

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

const tooComplexTogether = "are compiled together, and are then too complex for the server, so holders' requests " +
	"would fail. Start the patterns with fixed text, use fewer stars in each, or join similar ones, " +
	"as in /.*(a|b).*-[0-9]+/."

// lockouts is a checker for one version of the server.
type lockouts struct {
	checker
	version role.Version
}

// Lockouts finds what would lock the holders of a role out, or fail the write, beyond what Check finds.
// It reports only what holds however the gaps are filled and, if the Version is zero, on every version.
func (s Server) Lockouts(d Draft) diag.Problems {
	l, r := lockouts{checker{draft: d}, s.Version}, d.Role
	l.inPatterns(diag.At("run_as"), r.RunAs, pattern.OtherNames)
	for path, e := range r.IndexEntries() {
		l.inPatterns(path.Key("names"), e.Names, pattern.IndexNames)
		l.inPatterns(path.Key("clusters"), e.Clusters, pattern.OtherNames)
		l.inTemplate(path.Key("query"), e.Query)
		if e.FieldSecurity != nil {
			l.inFieldSecurity(path.Key("field_security"), *e.FieldSecurity)
		}
	}
	if len(l.Problems) == 0 {
		l.inPooledNames(r.Indices)
	}
	for i, e := range r.RemoteCluster {
		l.inPatterns(diag.At("remote_cluster").Index(i).Key("clusters"), e.Clusters, pattern.OtherNames)
	}
	for i, e := range r.Applications {
		path := diag.At("applications").Index(i)
		l.inUnvalidatedPatterns(path.Key("resources"), e.Resources)
		l.inActions(path.Key("privileges"), e.Privileges)
	}
	l.inGlobal(r)
	return l.Problems
}

// inPooledNames checks the lists that the server makes for a request, of the names of every entry that allows it.
// Entries that allow restricted indices have a list of their own.
func (l *lockouts) inPooledNames(entries []role.IndexEntry) {
	path := diag.At("indices")
	if len(entries) < 2 || !l.draft.isKnown(path) {
		return
	}
	var names, privileges []string
	for _, e := range entries {
		names, privileges = append(names, e.Names...), append(privileges, e.Privileges...)
	}
	// Most roles pass even as one list. A lone star would spare that list the compiling, but not every part of it.
	if !l.areTooComplex(lists.Filter(names, func(name string) bool { return name != "*" }), pattern.IndexNames) {
		return
	}
	for _, privilege := range lists.SortedSet(privileges) {
		pools := map[bool][]string{}
		for _, e := range entries {
			if allows(e.Privileges, privilege) {
				pools[e.AllowRestrictedIndices] = append(pools[e.AllowRestrictedIndices], e.Names...)
			}
		}
		if l.areTooComplex(pools[false], pattern.IndexNames) || l.areTooComplex(pools[true], pattern.IndexNames) {
			l.Add(path, "the names of the entries that allow %s "+tooComplexTogether, diag.Quoted(privilege))
			return
		}
	}
}

func allows(held []string, privilege string) bool {
	granting := func(privileges ...string) role.Role {
		return role.Role{Indices: []role.IndexEntry{{Names: []string{"any"}, Privileges: privileges}}}
	}
	return len(access.Exceeds(granting(privilege), granting(held...))) == 0
}

func (l *lockouts) areTooComplex(texts []string, kind pattern.Kind) bool {
	lucene := luceneOf(l.version)
	if l.version.Major == 9 && l.version.Minor == 0 {
		lucene = pattern.AnyLucene // it has the syntax of 8, but need not compile as 8 does
	}
	return pattern.AreTooComplexTogether(texts, kind, lucene)
}

// inTemplate is for a query that the server stores unread, and compiles only when a holder searches.
func (l *lockouts) inTemplate(path diag.Path, text string) {
	if text == "" {
		return
	}
	query, err := jsontree.Parse(text)
	if err != nil || !role.IsTemplate(query) || !l.draft.isKnown(path) {
		return
	}
	at, script := diag.At("template"), query.Members[0].Value
	problems := checkScript(at, script)
	if len(problems) == 0 && sourceOf(script) == "" && !script.Get("id").IsSet() {
		problems.Add(at.Key("source"), "it holds no query. Write one, as an object or a string.")
	}
	if len(problems) > 0 {
		l.Add(path, brokenTemplate, problems[0])
	}
}

func (l *lockouts) inFieldSecurity(path diag.Path, security role.FieldSecurity) {
	l.inPatterns(path.Key("grant"), security.Grant, pattern.OtherNames)
	l.inPatterns(path.Key("except"), security.Except, pattern.OtherNames)
	if l.draft.isKnown(path) {
		l.checkExceptions(path.Key("except"), security, withRegex)
	}
}

// inActions leaves out the names of privileges, which the server does not compile.
func (l *lockouts) inActions(path diag.Path, privileges []string) {
	if !slices.ContainsFunc(privileges, func(privilege string) bool { return strings.ContainsAny(privilege, "/*") }) {
		return
	}
	var actions []string
	var places []int
	for i, privilege := range privileges {
		if isAction(privilege) {
			actions, places = append(actions, privilege), append(places, i)
		}
	}
	errs := make([]error, len(privileges))
	for i, err := range l.compile(path, actions, pattern.OtherNames) {
		errs[places[i]] = err
	}
	l.addRefusals(path, privileges, errs)
}

// inPatterns is for a list whose malformed regular expressions Check reports.
func (l *lockouts) inPatterns(path diag.Path, texts []string, kind pattern.Kind) {
	errs := l.compile(path, texts, kind)
	for i, err := range errs {
		if err != nil && syntaxError(texts[i]) != nil {
			errs[i] = nil
		}
	}
	l.addRefusals(path, texts, errs)
}

// inUnvalidatedPatterns is for a list that the server stores unread, and compiles only when a holder signs in.
func (l *lockouts) inUnvalidatedPatterns(path diag.Path, texts []string) {
	l.addRefusals(path, texts, l.compile(path, texts, pattern.OtherNames))
}

func (l *lockouts) compile(path diag.Path, texts []string, kind pattern.Kind) []error {
	if l.draft.isKnown(path) {
		errs := pattern.CheckList(texts, kind, luceneOf(l.version))
		if errors.Join(errs...) == nil && l.areTooComplex(texts, kind) {
			l.Add(path, "these patterns "+tooComplexTogether)
		}
		return errs
	}
	errs := make([]error, len(texts))
	for i, text := range texts {
		errs[i] = pattern.Check(text, kind, luceneOf(l.version))
	}
	return errs
}

func (l *lockouts) addRefusals(path diag.Path, texts []string, errs []error) {
	var problems diag.Problems
	for i, err := range errs {
		if err != nil {
			problems.Add(path.Index(i), "%s %s", diag.Quoted(texts[i]), explainRefusal(texts[i], err, l.version))
		}
	}
	l.addFirstFew(path, problems)
}

func luceneOf(v role.Version) pattern.Lucene {
	switch {
	case v == role.Version{}:
		return pattern.AnyLucene
	case v.AtLeast(role.Version{Major: 9, Minor: 1}):
		return pattern.Lucene10_2
	default:
		return pattern.Lucene9
	}
}

// explainRefusal continues a sentence that starts with the pattern.
func explainRefusal(text string, err error, v role.Version) string {
	_, isStripped := errors.AsType[*pattern.StrippedError](err)
	_, isSyntax := errors.AsType[*pattern.SyntaxError](err)
	switch {
	case errors.Is(err, pattern.ErrTooLong):
		return fmt.Sprintf("is too long to check: %v. Split it into several patterns.", err)
	case errors.Is(err, pattern.ErrTooDeep):
		return fmt.Sprintf("could stop the node that compiles it: %v. Flatten it, or split it.", err)
	case errors.Is(err, pattern.ErrTooComplexForLucene):
		return "is too complex for the server to compile. Use smaller counts, or fewer ? or . after a star."
	case isStripped:
		return fmt.Sprintf(`fails in a list of several patterns: %v. Write \/ for the slash after the star.`, err)
	case syntaxError(text) != nil:
		return fmt.Sprintf("starts with a slash, which makes it a regular expression, but %v. "+
			"Every request of a holder would fail. Correct it, or for a plain slash write %s.",
			syntaxError(text), diag.Quoted(`\`+text))
	case isSyntax:
		return fmt.Sprintf(`is not a regular expression on Elasticsearch %s: %v. Write \- for a dash in a class.`,
			v, err)
	default:
		return fmt.Sprintf("is not a regular expression that the server takes: %v. Correct it.", err)
	}
}
