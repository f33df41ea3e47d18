package conformance

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/lists"
)

// Somebody gains if a request of their own works, or shows a document or a field, after the run and not before.
// Being able to run as a user is one such request; what that user gains is not counted again. A loss is the
// reverse. A key keeps what it can do, and its owner could do before the run and cannot after it.
//
// A name is a user, the owner of keys, or a description of people, and counts once for each heading and run,
// whichever set's warning has it. Two kinds of remark name nobody: those marked "until another set is applied",
// and those about a role that does not exist.
//
// A description covers each employee whom it fits. It is wrong unless it is true of one of the plainest of them:
// "group hr" of somebody in no other group, and "if a template gives them" of somebody to whom it does.
// A name that is true only between the two applies is wrong.
//
// No API tells the groups of a key's owner. Where they decide, the warning says "if the owner loses it". Such keys
// must be named too, but their owners are counted apart from the other names.
const (
	namedInAll   = "names in all"
	namedWrongly = "names are wrong"

	gain, lose, keep = "Gain", "Lose", "Keep through API keys"
)

func isOfPeople(diagnostic *tfprotov6.Diagnostic) bool {
	return strings.HasPrefix(diagnostic.Summary, "Who gains and who loses")
}

func (r *trial) judgeWarnings(total peopleTally) {
	named, keysNamed := r.readWarnings()
	total["runs"]++
	r.judgeHeading(total, gain, named[gain], func(name string, then census) (ability, bool) {
		return then[name].beyond(r.before[name])
	})
	r.judgeHeading(total, lose, named[lose], func(name string, then census) (ability, bool) {
		return r.before[name].beyond(then[name])
	})

	keeping := map[string]int{}
	for id, owner := range r.keyOwners {
		for kept := range r.after[id] {
			if r.before[owner][kept] && !r.after[owner][kept] {
				total[keep+": keys really do"]++
				if keeping[owner]++; keeping[owner] > keysNamed[owner] {
					r.fail("a key of %s keeps %+v\n%s", owner, kept, r.rolesOf("keys", id, visitor{}))
				}
				break
			}
		}
	}
	for owner := range keysNamed {
		if slices.Contains(named[keep], owner) {
			r.count(total, keep, owner, keeping[owner] > 0)
		} else {
			total[fmt.Sprintf("%s: owners named with an if, which is %t", keep, keeping[owner] > 0)]++
		}
	}
}

func (r *trial) judgeHeading(total peopleTally, heading string, names []string, did func(string, census) (ability, bool)) {
	covered := map[string]bool{}
	for _, name := range lists.SortedSet(names) {
		all, plainest := r.holdersCalled(name)
		for _, holder := range all {
			covered[holder] = true
		}
		isTrue := func(then census) bool {
			return slices.ContainsFunc(plainest, func(holder string) bool { _, found := did(holder, then); return found })
		}
		if r.count(total, heading, name, isTrue(r.after)); !isTrue(r.after) && isTrue(r.between) {
			total[namedWrongly+", but were true between the applies"]++
			r.note("  it was true between the applies")
		}
	}
	for _, holder := range slices.Concat(lists.SortedKeys(r.users), lists.SortedKeys(r.staff)) {
		if what, found := did(holder, r.after); found {
			if total[heading+": holders really do"]++; !covered[holder] {
				r.fail("%s: %s, %+v", heading, holder, what)
			}
		}
	}
}

func (r *trial) count(total peopleTally, heading, name string, isTrue bool) {
	total[namedInAll]++
	total[heading+": names"]++
	if !isTrue {
		total[namedWrongly]++
		total[heading+": names are wrong"]++
		r.note("wrongly under %s: %s", heading, name)
	}
}

var (
	userOrKeys  = regexp.MustCompile(`(?:user|(\d+) keys? of) (\w+(?:user|person)[\w-]+)(?:, |$)`)
	description = regexp.MustCompile(`(?:anyone in )?(.+?) \(mappings? [^)]+\)(?:, |$)`)
	inBrackets  = regexp.MustCompile(`\([^()]*\)`)
	orOrComma   = regexp.MustCompile(` or |, `)
)

// readWarnings gives the names by heading, and the number of keys by owner.
func (r *trial) readWarnings() (named map[string][]string, keys map[string]int) {
	named, keys = map[string][]string{}, map[string]int{}
	isAboutTheRun := func(remark string) bool {
		return !strings.HasSuffix(remark, "(until another set is applied)") && !strings.Contains(remark, "does not exist yet")
	}
	for _, warning := range lists.Filter(r.diagnostics, isOfPeople) {
		var heading string
		for line := range strings.SplitSeq(warning.Detail, "\n") {
			holders, remarks, _ := strings.Cut(strings.TrimSpace(line), ": ")
			if !strings.HasPrefix(line, "  ") {
				heading = strings.TrimSuffix(line, ":")
				continue
			}
			if !slices.ContainsFunc(strings.Split(remarks, "; "), isAboutTheRun) {
				continue
			}
			for _, match := range userOrKeys.FindAllStringSubmatch(holders, -1) {
				if count, err := strconv.Atoi(match[1]); err == nil {
					keys[match[2]] += count
				}
				if !strings.Contains(remarks, "(if the owner loses it)") {
					named[heading] = append(named[heading], match[2])
				}
			}
			for _, match := range description.FindAllStringSubmatch(userOrKeys.ReplaceAllString(holders, ""), -1) {
				named[heading] = append(named[heading], match[1])
			}
		}
	}
	return named, keys
}

// holdersCalled gives those whom a name fits, and those of them with the fewest groups and team roles.
func (r *trial) holdersCalled(name string) (all, plainest []string) {
	if _, isUser := r.users[name]; isUser {
		return []string{name}, []string{name}
	}
	people, roles, needsTemplate := strings.Cut(name, ", if a template gives them ")
	byTraits := map[int][]string{}
	for holder, person := range r.staff {
		hasRole := slices.Contains(orOrComma.Split(roles, -1), person.teamRole)
		if r.fits(people, person.groups) && (hasRole || !needsTemplate) {
			traits := len(person.groups) + min(1, len(person.teamRole))
			all, byTraits[traits] = append(all, holder), append(byTraits[traits], holder)
		}
	}
	for traits := 0; len(all) > 0 && len(plainest) == 0; traits++ {
		plainest = byTraits[traits]
	}
	return all, plainest
}

// fits reads a description as a reviewer would, such as "group hr and group ops, except group dev".
func (r *trial) fits(people string, groups []string) bool {
	for inBrackets.MatchString(people) {
		people = inBrackets.ReplaceAllStringFunc(people, func(inner string) string {
			if r.fits(strings.Trim(inner, "()"), groups) {
				return "everybody"
			}
			return "nobody"
		})
	}
	if included, excepted, found := strings.Cut(people, ", except "); found {
		return r.fits(included, groups) && !r.fits(excepted, groups)
	}
	if one, other, found := strings.Cut(strings.ReplaceAll(people, " in ", " and "), " and "); found {
		return r.fits(one, groups) && r.fits(other, groups)
	}
	return slices.ContainsFunc(orOrComma.Split(people, -1), func(word string) bool {
		group, isEverybody := strings.TrimPrefix(word, "group "), word == "everybody" || word == "user *"
		if !isEverybody && word != "nobody" && !slices.Contains(companyGroups, group) {
			r.t.Fatalf("cannot read the description %q", people)
		}
		return isEverybody || slices.Contains(groups, group)
	})
}
