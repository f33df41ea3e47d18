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

// verdict is whether a privilege allows an action on one version.
type verdict int

const (
	denied verdict = iota
	allowedSometimes
	allowed
)

// actionRule is one word of privileges.txt.
type actionRule struct {
	action   string
	isPrefix bool
	verdict  verdict
}

func parseActionRule(word string) actionRule {
	rule := actionRule{verdict: allowed}
	switch word[0] {
	case '-':
		rule.verdict, word = denied, word[1:]
	case '?':
		rule.verdict, word = allowedSometimes, word[1:]
	}
	rule.action, rule.isPrefix = strings.CutSuffix(word, "*")
	return rule
}

// actionRules are what a privilege allows on one version.
type actionRules []actionRule

func parseActionRules(words string) (rules actionRules) {
	for word := range strings.FieldsSeq(words) {
		rules = append(rules, parseActionRule(word))
	}
	return rules
}

func (rules actionRules) judge(action string) (most verdict) {
	for _, rule := range rules {
		if rule.action == action || rule.isPrefix && strings.HasPrefix(action, rule.action) {
			if rule.verdict == denied {
				return denied
			}
			most = max(most, rule.verdict)
		}
	}
	return most
}

func (rules actionRules) allowAny(actions []string) bool {
	return slices.ContainsFunc(actions, func(action string) bool { return rules.judge(action) != denied })
}

func (rules actionRules) cover(other actionRules) bool {
	isBeyond := func(action string) bool { return other.judge(action) > rules.judge(action) }
	return !slices.ContainsFunc(samples(rules, other), isBeyond)
}

// samples gives an action of each sort that the rules tell apart, so what holds for these holds for all actions.
func samples(rules ...actionRules) (actions []string) {
	for _, rule := range slices.Concat(rules...) {
		actions = append(actions, rule.action, rule.action+"\x00")
	}
	return actions
}

// privilegeTable is a section of privileges.txt. Its methods take privileges in lower case.
type privilegeTable struct {
	// named has the rules by privilege, and then by each version that has the privilege.
	named func() map[string]map[string]actionRules

	relations memo[relation]
	requests  memo[answer]
}

func newPrivilegeTable(section string) *privilegeTable {
	parse := func() map[string]map[string]actionRules { return parseSection(section) }
	return &privilegeTable{named: sync.OnceValue(parse)}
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
	return t != nil && t.named()[privilege] != nil
}

// literalStart is how all the actions of an action pattern begin.
func literalStart(actions string) string { return actions[:strings.IndexAny(actions+"*", `*?\`)] }

// mayAllowAction reports whether an action pattern may match an action. The server adds a trailing star.
func mayAllowAction(actions, action string) bool {
	return strings.HasPrefix(action, literalStart(actions))
}

// doubtAbout is Certain if the privilege's rules are known. An action in a role stands for all that start with it.
func (t *privilegeTable) doubtAbout(privilege string) Doubt {
	isPrefix := IsAction(privilege) && literalStart(privilege) == strings.TrimSuffix(privilege, "*")
	if isPrefix || t.isNamed(privilege) {
		return Certain
	}
	return UnknownPrivilege
}

// possibly gives rules that allow at least what a privilege does on a version.
func (t *privilegeTable) possibly(privilege, version string) actionRules {
	switch {
	case t.isNamed(privilege):
		return t.named()[privilege][version]
	case IsAction(privilege):
		return actionRules{{action: literalStart(privilege), isPrefix: true, verdict: allowed}}
	default:
		return actionRules{{isPrefix: true, verdict: allowed}}
	}
}

// surely gives rules that allow at most what a privilege does on a version.
func (t *privilegeTable) surely(privilege, version string) actionRules {
	if t.doubtAbout(privilege) != Certain {
		return nil
	}
	return t.possibly(privilege, version)
}

// allowsAction reports whether a privilege may allow a request with that very action. With no doubt, it surely does.
func (t *privilegeTable) allowsAction(privilege, action string) (doubt Doubt, allows bool) {
	found := t.requests.get(privilege, action, t.judge)
	return found.doubt, found.mayBeYes
}

func (t *privilegeTable) judge(privilege, action string) answer {
	if IsAction(privilege) {
		p := otherName(strings.TrimSuffix(privilege, "*") + "*")
		return answer{mayMatch(p, action), doubtAboutPattern(p)}
	}
	var verdicts []verdict
	for _, version := range t.versionsWith(privilege) {
		verdicts = append(verdicts, t.possibly(privilege, version).judge(action))
	}
	return overVersions(verdicts, t.doubtAbout(privilege))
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

// overVersions makes one answer of the verdicts of several versions. The doubt is about the rules that gave them.
func overVersions(verdicts []verdict, doubt Doubt) answer {
	switch {
	case len(verdicts) == 0 || slices.Max(verdicts) == denied:
		return answer{}
	case slices.Min(verdicts) == denied:
		return answer{true, cmp.Or(doubt, VariesByVersion)}
	case slices.Min(verdicts) == allowedSometimes:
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
