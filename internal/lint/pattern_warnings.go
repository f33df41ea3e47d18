package lint

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/work"
)

// slip is a reason why a pattern does not match what it seems to. Its problem follows the pattern in a sentence.
type slip struct{ problem, remedy string }

// slipFinder gives nil for a name that does not have its slip.
type slipFinder func(name string) *slip

func slipIf(test func(name string) bool, problem, remedy string) slipFinder {
	return func(name string) *slip {
		if !test(name) {
			return nil
		}
		return &slip{problem, remedy}
	}
}

// nameKind is what a list of patterns is for.
type nameKind struct {
	effect  string       // of a slip, continuing "so"
	finders []slipFinder // the first slip found is the one reported
}

func kindOfName(effect string, own ...slipFinder) nameKind {
	return nameKind{effect, append([]slipFinder{placeholder, pastedCharacter, foreignRegex}, own...)}
}

var (
	indexNames = kindOfName("it misses the indices that it is meant for",
		emptyName, allIndices, joinedByDash, illegalInIndex, capitals)
	grantedFields = kindOfName("it misses the fields that it is meant for",
		allFields, outerSpace, unlessHeading(joinedByDash), unlessHeading(joinedByComma))
	exceptedFields = kindOfName("the field stays VISIBLE",
		emptyName, allFields, outerSpace, joinedByDash, joinedByComma)
	clusterAliases = kindOfName("it misses the clusters that it is meant for", outerSpace, joinedByDash, joinedByComma)
	// The names of users, resources and the like may have spaces and commas inside.
	freeNames = kindOfName("it misses what it is meant for", outerSpace, unlessHeading(joinedByDash), commaAfterStar)
)

func (c *checker) warnAboutNames(path diag.Path, names []string, kind nameKind) {
	var warnings diag.Problems
	for i, name := range names {
		if isPlain(name) || syntaxError(name) != nil {
			continue
		}
		kind.warnAbout(&warnings, path.Index(i), name)
	}
	c.addFirstFew(path, warnings)
}

func (kind nameKind) warnAbout(warnings *diag.Problems, at diag.Path, name string) {
	for _, find := range kind.finders {
		if found := find(name); found != nil {
			warnings.Add(at, "%s %s, so %s. %s", diag.Quoted(name), found.problem, kind.effect, found.remedy)
			return
		}
	}
}

// isPlain is true of most names, in which no finder would find a slip.
func isPlain(name string) bool {
	return consistsOf(name, "*._:@?-") && name[0] != '-' && !isWordForAll(name)
}

// consistsOf reports whether a text is not empty, and has only a to z, digits and these other characters.
func consistsOf(text, others string) bool {
	isOther := func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < '0' || r > '9') && !strings.ContainsRune(others, r)
	}
	return text != "" && !strings.ContainsFunc(text, isOther)
}

const (
	oneElementEach = "Make each pattern an element of its own."
	removeSpace    = "Remove the space."
	hasComma       = "is one pattern with a comma in it"
)

func write(text string) string { return fmt.Sprintf("Write %s.", diag.Quoted(text)) }

var (
	placeholder = slipIf(hasPlaceholder, "has a placeholder that the server does not fill in",
		"Write the value itself, with a role for each value. Only a query can be a template.")
	emptyName = slipIf(func(name string) bool { return name == "" }, "is empty", "Fill it in, or remove it.")
	// allIndices lets "all" pass, which is a likely name for an alias.
	allIndices = slipIf(func(name string) bool { return name == "_all" },
		"stands for every index in a request, but not in a role", write("*"))
	allFields  = slipIf(isWordForAll, "is only a field of that name", `For every field, write "*".`)
	outerSpace = slipIf(func(name string) bool { return strings.TrimSpace(name) != name },
		"starts or ends with a space", removeSpace)
	// joinedByDash finds items of a YAML list that wrong indentation has made into one.
	joinedByDash = slipIf(func(name string) bool { return joinsWords(name, " - ") },
		"is one name, but looks like several items of a YAML list", oneElementEach)
	joinedByComma = slipIf(func(name string) bool { return joinsWords(name, ",") || hasCommaAfterStar(name) },
		hasComma, oneElementEach)
	commaAfterStar = slipIf(hasCommaAfterStar, hasComma, oneElementEach)
)

var placeholderSyntax = regexp.MustCompile(`\{\{.*\}\}|[$%]\{.*\}`)

func hasPlaceholder(name string) bool {
	return !pattern.IsRegex(name) && placeholderSyntax.MatchString(name)
}

func isWordForAll(name string) bool { return name == "all" || name == "_all" }

func hasCommaAfterStar(name string) bool {
	return !pattern.IsRegex(name) && strings.Contains(name, "*,")
}

func joinsWords(name, separator string) bool {
	if pattern.IsRegex(name) && !strings.Contains(name, "/"+separator+"/") {
		return false
	}
	parts := strings.Split(name, separator)
	for _, part := range parts {
		if len(strings.Fields(part)) > 1 {
			return false
		}
	}
	return len(parts) > 1
}

// Elsewhere in a regular expression, ^ and $ are probably meant as plain characters.
var placeOfAnchor = regexp.MustCompile(`(^/|[(|&])\^|\$([)|&]|/$)`)

// foreignRegex finds syntax that other regular expressions have, and those of Lucene lack.
func foreignRegex(name string) *slip {
	mayHaveHabits := strings.ContainsAny(name, "^$") || strings.Contains(name, "(?")
	if !pattern.IsRegex(name) || !mayHaveHabits {
		return nil
	}
	switch habits := pattern.ParseList([]string{name}, pattern.OtherNames)[0].Habits(); {
	case habits.QuestionGroup:
		return &slip{
			"has a group that starts with ?, which Lucene takes as a plain character",
			"Write ~(x.*) for (?!x).*, (x) for (?:x), and [aA] for (?i)a.",
		}
	case habits.Anchor && placeOfAnchor.MatchString(name):
		return &slip{
			"has ^ or $, which Lucene takes as a plain character",
			"Remove it: a pattern always matches the whole name. If it is part of the name, write [$] or [\\^].",
		}
	default:
		return nil
	}
}

var heading = regexp.MustCompile(`^\p{Lu}\pL*(( - |, )\p{Lu}\pL*)+$`)

// unlessHeading lets pass a name such as "Amount - Net" or "Doe, Jane".
func unlessHeading(find slipFinder) slipFinder {
	return func(name string) *slip {
		if heading.MatchString(name) {
			return nil
		}
		return find(name)
	}
}

func illegalInIndex(name string) *slip {
	mayBecomeRegex := strings.HasPrefix(name, "*/")
	switch {
	case pattern.IsRegex(name), mayBecomeRegex:
		return nil
	case strings.Contains(name, ","):
		return &slip{"is one name with a comma in it", oneElementEach}
	case strings.ContainsFunc(name, unicode.IsSpace):
		return &slip{"has a space in it", removeSpace}
	case strings.HasPrefix(name, "-'"), strings.HasPrefix(name, `-"`):
		return &slip{"looks like an item of a YAML list with no space after its dash", "Add the space."}
	case strings.HasPrefix(name, "-"):
		return &slip{"excludes nothing: a role's patterns only add", "Use a regular expression such as /a.*&~(ab.*)/."}
	case strings.HasPrefix(name, "<") && strings.HasSuffix(name, ">"):
		return &slip{"is date math, which a role does not resolve", "Remove < and >, and write * for the date."}
	case strings.HasPrefix(name, "^"), strings.Contains(name, "|"):
		return &slip{"is no regular expression without slashes around it", "Add them, and leave out ^ and $."}
	default:
		return nil
	}
}

func capitals(name string) *slip {
	const problem = "needs a capital, which only the name of an alias can have"
	switch lower := strings.ToLower(name); {
	case lower == name:
		return nil
	case !pattern.IsRegex(name):
		return &slip{problem, fmt.Sprintf("Unless it is for an alias, write %s.", diag.Quoted(lower))}
	case matchesOnlyCapitalised(name):
		return &slip{problem, "Unless it is for an alias, write the letters that it matches in lower case."}
	default:
		return nil
	}
}

var capitalised = pattern.ParseList([]string{"/.*[A-Z].*/"}, pattern.IndexNames)

// matchesOnlyCapitalised is false of a regular expression that is too complex to tell.
func matchesOnlyCapitalised(regex string) bool {
	const steps = 100_000
	widest := pattern.ParseList([]string{regex}, pattern.IndexNames)[0].Widest()
	allCapitalised := false
	err := pattern.Regions(widest, capitalised, work.NewBudget(steps), func(region pattern.Region) bool {
		allCapitalised = len(region.Matching) > 0
		return allCapitalised
	})
	return allCapitalised && err == nil
}
