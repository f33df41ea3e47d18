package access

import (
	"cmp"
	_ "embed"
	"slices"
	"strings"
	"sync"
)

//go:embed privileges.txt
var privilegesText string

// tableVersions are those that privileges.txt was taken from.
var tableVersions = []string{"8.14", "8.15", "8.19", "9.5"}

// onFailureStore starts an action on the failure store of a data stream.
const onFailureStore = "failures:"

// privilegeTable is a section of privileges.txt. Its methods take privileges in lower case.
type privilegeTable struct {
	// rules are by the name of a privilege, and then by each version that has it.
	rules func() map[string]map[string]actionRules

	relations memo[relation]
	requests  memo[answer]
}

func newPrivilegeTable(section string) *privilegeTable {
	parse := func() map[string]map[string]actionRules { return parseSection(section) }
	return &privilegeTable{rules: sync.OnceValue(parse)}
}

func parseSection(section string) map[string]map[string]actionRules {
	_, text, _ := strings.Cut(privilegesText, "\n["+section+"]\n")
	text, _, _ = strings.Cut(text, "\n\n")
	named := map[string]map[string]actionRules{}
	var name string
	for line := range strings.SplitSeq(strings.TrimSpace(text), "\n") {
		start, words, _ := strings.Cut(line, " ")
		if start != "" {
			name, named[start] = start, map[string]actionRules{}
		}
		versions := tableVersions
		if rest, isForSome := strings.CutPrefix(strings.TrimSpace(words), "@"); isForSome {
			start, words, _ = strings.Cut(rest, " ")
			versions = strings.Split(start, ",")
		}
		for _, version := range versions {
			named[name][version] = append(named[name][version], parseActionRules(words)...)
		}
	}
	return named
}

func (t *privilegeTable) isNamed(privilege string) bool {
	return t != nil && t.rules()[privilege] != nil
}

// literalStart is how all the actions of an action pattern begin.
func literalStart(actions string) string { return actions[:strings.IndexAny(actions+"*", `*?\`)] }

// doubtAbout is Certain if the privilege's rules are known. An action in a role stands for all that start with it.
func (t *privilegeTable) doubtAbout(privilege string) Doubt {
	isPrefix := IsAction(privilege) && literalStart(privilege) == strings.TrimSuffix(privilege, "*")
	if isPrefix || t.isNamed(privilege) {
		return Certain
	}
	return UnknownPrivilege
}

// possibleRules allow at least what a privilege does on a version.
func (t *privilegeTable) possibleRules(privilege, version string) actionRules {
	switch {
	case t.isNamed(privilege):
		return t.rules()[privilege][version]
	case IsAction(privilege):
		return actionRules{{action: literalStart(privilege), isPrefix: true, allowance: allowed}}
	default:
		return actionRules{{isPrefix: true, allowance: allowed}}
	}
}

// sureRules allow at most what a privilege does on a version.
func (t *privilegeTable) sureRules(privilege, version string) actionRules {
	if t.doubtAbout(privilege) != Certain {
		return nil
	}
	return t.possibleRules(privilege, version)
}

// allowsAction reports whether a privilege may allow a request with that very action. With no doubt, it surely does.
func (t *privilegeTable) allowsAction(privilege, action string) (doubt Doubt, allows bool) {
	found := t.requests.get(privilege, action, t.judgeRequest)
	return found.doubt, found.mayBeYes
}

func (t *privilegeTable) judgeRequest(privilege, action string) answer {
	if IsAction(privilege) {
		p := otherPattern(strings.TrimSuffix(privilege, "*") + "*") // the server adds the star
		return answer{mayMatch(p, action), doubtAboutPattern(p)}
	}
	var allowances []allowance
	for _, version := range t.versionsWith(privilege) {
		allowances = append(allowances, t.possibleRules(privilege, version).allowanceOf(action))
	}
	return overVersions(allowances, t.doubtAbout(privilege))
}

func (t *privilegeTable) surelyAllows(privilege, action string) bool {
	doubt, allows := t.allowsAction(privilege, action)
	return allows && doubt == Certain
}

// answer is a sure no, or a yes that may be in doubt.
type answer struct {
	mayBeYes bool
	doubt    Doubt
}

// overVersions makes one answer of the allowances of several versions. The doubt is about the rules that gave them.
func overVersions(allowances []allowance, doubt Doubt) answer {
	switch {
	case len(allowances) == 0 || slices.Max(allowances) == denied:
		return answer{}
	case slices.Min(allowances) == denied:
		return answer{true, cmp.Or(doubt, VariesByVersion)}
	case slices.Min(allowances) == allowedSometimes:
		return answer{true, cmp.Or(doubt, VariesByRequest)}
	default:
		return answer{true, doubt}
	}
}

// memo keeps what was worked out for two texts, since the same few come up in every role.
type memo[V any] struct {
	mutex sync.RWMutex
	known map[[2]string]V
}

func (m *memo[V]) get(a, b string, find func(a, b string) V) V {
	m.mutex.RLock()
	value, isKnown := m.known[[2]string{a, b}]
	m.mutex.RUnlock()
	if isKnown {
		return value
	}
	value = find(a, b)
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.known == nil {
		m.known = map[[2]string]V{}
	}
	m.known[[2]string{a, b}] = value
	return value
}
