package role

import (
	"errors"
	"fmt"

	"terraform-provider-esroles/internal/pattern"
	"terraform-provider-esroles/internal/phrase"
)

// Lockouts finds what would lock the holders of r out, or fail the write, beyond what Validate finds.
// The zero Version stands for an unknown one, and finds only what no version takes.
func (r Role) Lockouts(v Version) Faults {
	var faults Faults
	check := func(path Path, texts []string, kind pattern.Kind) { faults.checkCompiles(path, texts, kind, v) }

	check("run_as", r.RunAs, pattern.OtherNames)
	for path, e := range r.IndexEntries() {
		check(path.Key("names"), e.Names, pattern.IndexNames)
		check(path.Key("clusters"), e.Clusters, pattern.OtherNames)
		if security, at := e.FieldSecurity, path.Key("field_security"); security != nil {
			check(at.Key("grant"), security.Grant, pattern.OtherNames)
			check(at.Key("except"), security.Except, pattern.OtherNames)
			faults.checkExceptions(at.Key("except"), *security, withRegex)
		}
	}
	for i, e := range r.RemoteCluster {
		check(Path("remote_cluster").Index(i).Key("clusters"), e.Clusters, pattern.OtherNames)
	}
	globals, _ := r.Globals()
	for i, grant := range globals.ManageRoles {
		check(Path("global.role.manage.indices").Index(i).Key("names"), grant.Names, pattern.IndexNames)
	}
	for i, grant := range globals.DataSources {
		check(Path("global.data_source").Index(i).Key("names"), grant.Names, pattern.OtherNames)
	}
	return faults
}

func (v Version) lucene() pattern.Lucene {
	switch {
	case v == Version{}:
		return pattern.AnyLucene
	case v.atLeast(Version{9, 1}):
		return pattern.Lucene10_2
	default:
		return pattern.Lucene9
	}
}

func (f *Faults) checkCompiles(path Path, texts []string, kind pattern.Kind, v Version) {
	var faults Faults
	for i, err := range pattern.CheckList(texts, kind, v.lucene()) {
		if err != nil && syntaxError(texts[i]) == nil {
			faults.Add(path.Index(i), "%s %s", phrase.Quoted(texts[i]), explainRefusal(err, v))
		}
	}
	f.addFirstFew(path, faults)
}

// explainRefusal continues a sentence that starts with the pattern.
func explainRefusal(err error, v Version) string {
	_, isStripped := errors.AsType[*pattern.StrippedError](err)
	_, isSyntax := errors.AsType[*pattern.SyntaxError](err)
	switch {
	case errors.Is(err, pattern.ErrTooLong):
		return fmt.Sprintf("is too long to check: %v. Split it into several patterns.", err)
	case errors.Is(err, pattern.ErrTooComplexForLucene):
		return "is too complex for the server to compile. Use smaller counts, or fewer ? or . after a star."
	case isStripped:
		return fmt.Sprintf(`fails in a list of several patterns: %v. Write \/ for the slash after the star.`, err)
	case isSyntax:
		return fmt.Sprintf(`is not a regular expression on Elasticsearch %s: %v. Write \- for a dash in a class.`, v, err)
	default:
		return fmt.Sprintf("is not a regular expression that the server takes: %v. Correct it.", err)
	}
}
