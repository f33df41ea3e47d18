package sets

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/wildcard"
)

// Declared are the items of a configuration or a state.
type Declared[B item.Body[B]] struct {
	Names []string // sorted
	// MayHaveMore means that not all names are known yet.
	MayHaveMore bool
}

func isOwner(text string) bool {
	const mostCharacters = 200
	isControl := func(r rune) bool { return !unicode.IsGraphic(r) && !unicode.Is(unicode.Z, r) }
	return text != "" && utf8.RuneCountInString(text) <= mostCharacters &&
		strings.TrimSpace(text) == text && !strings.ContainsFunc(text, isControl)
}

// checkSettings reports every problem in the settings.
func (d Declared[B]) checkSettings(problems *diag.Problems, s Settings) {
	if _, isCount := s.MaxDeletions.V.Count(); s.MaxDeletions.IsKnown && !isCount {
		item.Fail[B](problems, diag.AtArgument("max_deletions"), "Invalid max_deletions",
			"%s is not a number of {item}s. Use a whole number from 0, or remove the argument.", s.MaxDeletions.V)
	}
	if s.Owner.IsKnown && !isOwner(s.Owner.V) {
		problems.Fail(diag.AtArgument("owner"), "Invalid owner", "%q is not an owner. Use a name of 1 to 200 "+
			`characters on one line, such as "platform", with no space at either end. Or remove the argument.`,
			s.Owner.V)
	}
	d.checkPatterns(problems, diag.AtArgument("overwrite"), s.Overwrite)
	d.checkPatterns(problems, diag.AtArgument("prune"), s.Prune)
	d.checkPatterns(problems, diag.AtArgument("never_delete"), s.NeverDelete)
	d.checkPatterns(problems, diag.AtArgument("forbid_widening"), s.ForbidWidening)
	d.checkPatterns(problems, diag.AtArgument("allow_restoring"), s.AllowRestoring)

	hasApprovals := len(s.AllowWidening.V)+len(s.AllowRestoring.V)+len(s.ApproveOnce.V) > 0
	if hasApprovals && len(s.ForbidWidening.V) == 0 && !s.ForbidWidening.IsUnknown {
		problems.Warn("Approvals without a gate", "This set has approvals and no forbid_widening, so nothing is "+
			`refused and they have no effect. Add forbid_widening = ["*"], or remove them.`)
	}
	d.warnOfIdleGate(problems, s.ForbidWidening)
}

func (d Declared[B]) warnOfIdleGate(problems *diag.Problems, gate textList) {
	if d.MayHaveMore || len(d.Names) == 0 {
		return
	}
	var idle []string
	for _, pattern := range gate.V {
		isExplained := pattern.V == "" || mistakenSyntax(pattern.V) != ""
		if !isExplained && !d.hasMatchFor(pattern.V) {
			idle = append(idle, pattern.V)
		}
	}
	if len(idle) > 0 {
		problems.Warn(diag.About("A pattern in forbid_widening guards nothing", idle), item.Say[B]("No {item} that "+
			"this set declares matches %s. Check the spelling and case, unless that is for {item}s to come."),
			diag.Some(idle))
	}
}

func (d Declared[B]) hasMatchFor(pattern string) bool {
	return slices.ContainsFunc(d.Names, wildcard.Parse(pattern).Matches)
}

func (d Declared[B]) checkPatterns(problems *diag.Problems, at diag.Place, list textList) {
	steps := at.Argument.Steps()
	argument := steps[len(steps)-1].Key
	if slices.ContainsFunc(list.V, func(pattern text) bool { return !pattern.IsUnknown && pattern.V == "" }) {
		item.Fail[B](problems, at, "Invalid "+argument,
			`An element is null or empty. Write a {item} name or a pattern such as "team_*", or remove it.`)
	}
	var mistaken, mistakes []string
	for _, pattern := range list.V {
		if mistake := d.explainSlip(pattern.V); mistake != "" {
			mistaken, mistakes = append(mistaken, pattern.V), append(mistakes, mistake)
		}
	}
	if len(mistakes) > 0 {
		problems.Warn(diag.About("A pattern in "+argument+" does not do what it seems to", mistaken),
			"%s", diag.Paragraphs(mistakes))
	}
}

// explainSlip is empty for a pattern that looks right, or that matches an item after all.
func (d Declared[B]) explainSlip(pattern string) string {
	mistake := mistakenSyntax(pattern)
	if mistake == "" || d.hasMatchFor(pattern) {
		return ""
	}
	return strconv.Quote(pattern) + " " + item.Say[B](mistake)
}

// regexSyntax leaves out a .* after a letter, which may well be a dot and a star.
var regexSyntax = regexp.MustCompile(`(^|[-_])\.[*+]|\$$|\||\[.+\]`)

// mistakenSyntax explains a pattern that is written in another syntax. Such a name is legal, but rare.
func mistakenSyntax(pattern string) string {
	switch {
	case len(pattern) > 2 && strings.HasPrefix(pattern, "/") && strings.HasSuffix(pattern, "/"),
		strings.HasPrefix(pattern, "^"), regexSyntax.MatchString(pattern):
		return `is not read as a regular expression: {item} patterns have only * and ?. Write one such as "prod_*".`
	case strings.HasPrefix(pattern, "!"), strings.HasPrefix(pattern, "-"):
		return "exempts nothing: {item} patterns only add. List the {item}s that should match instead."
	case strings.Contains(pattern, ","):
		return "is one pattern with a comma in it. Make each pattern an element of its own."
	case strings.TrimSpace(pattern) != pattern:
		return "starts or ends with a space, as no name in the set does. Remove the space."
	default:
		return ""
	}
}
