package modeltest

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/testing/workspace"
)

// Role names come in families, so that a set can prune its own family and leave the others alone.
var (
	families  = []string{"a", "b", "c"}
	roleNames = []string{"a1", "a2", "a3", "a4", "b1", "b2", "b3", "b4", "c1", "c2", "c3", "c4"}
)

const (
	prune          = "prune"
	neverDelete    = "never_delete"
	overwrite      = "overwrite"
	forbidWidening = "forbid_widening"
	allowRestoring = "allow_restoring"
	allowWidening  = "allow_widening"
	allBodies      = "all bodies" // the kind has the argument's name
)

func (k *kind) patternArguments() []string {
	arguments := []string{prune, neverDelete, overwrite, forbidWidening}
	if k.hasStandingApprovals {
		return append(arguments, allowRestoring)
	}
	return arguments
}

func matches(patterns []string, name string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		matched, _ := path.Match(pattern, name)
		return matched
	})
}

// set is one resource in the configuration.
type set struct {
	kind                *kind
	label, family       string
	roles               map[string]level
	patterns            map[string][]string // by argument
	maxDeletions        *int
	owner               string
	approved            level // what allow_widening lets any role gain
	isReordered         bool  // its blocks list their indices backwards
	asBlocks            bool
	createBeforeDestroy bool

	// The rest lasts for one step.
	movedFrom    string
	hasDependent bool
	unknown      string   // the argument, or the role, whose value the plan does not know
	misspelt     string   // the role whose body turns out to be wrong
	borrowed     string   // the role that another set declares too
	codes        []string // of approve_once
	approvedOnce []string // the roles that the refusals with those codes named
}

func (s *set) address() string { return s.kind.setType + "." + s.label }

func (s *set) declares(name string) bool { return s.roles[name] != absent }

func (s *set) matches(argument, name string) bool { return matches(s.patterns[argument], name) }

func (s *set) add(argument, pattern string) {
	if !slices.Contains(s.patterns[argument], pattern) {
		s.patterns[argument] = append(slices.Clone(s.patterns[argument]), pattern)
	}
}

func (s *set) prunes(name string) bool {
	return s.matches(prune, name) && !s.declares(name) && !s.matches(neverDelete, name)
}

// config is the sets that the user has written down.
type config []*set

func (c config) clone() (clone config) {
	for _, s := range c {
		twin := *s
		twin.roles, twin.patterns = maps.Clone(s.roles), maps.Clone(s.patterns)
		clone = append(clone, &twin)
	}
	return clone
}

func (c config) declaring(name string) (sets []*set) {
	for _, s := range c {
		if s.declares(name) {
			sets = append(sets, s)
		}
	}
	return sets
}

// at gives the set that an address in the state or the plan belongs to, if it is still configured.
func (c config) at(address string) *set {
	for _, s := range c {
		if address == s.address() || address == s.kind.setType+"."+s.movedFrom {
			return s
		}
	}
	return nil
}

// isContested reports whether one set declares a role that another declares or prunes.
func (c config) isContested(name string) bool {
	owners := len(c.declaring(name))
	return owners > 1 || owners == 1 && slices.ContainsFunc(c, func(s *set) bool { return s.prunes(name) })
}

func (c config) hasClash() bool { return slices.ContainsFunc(roleNames, c.isContested) }

func (c config) hasUnknowns() bool {
	return slices.ContainsFunc(c, func(s *set) bool { return s.unknown != "" })
}

// correct takes out the user's mistakes, and writes down the values that were unknown.
func (c config) correct() {
	for _, s := range c {
		delete(s.roles, s.borrowed)
		s.unknown, s.misspelt, s.borrowed = "", "", ""
	}
	c.narrowPrunes()
}

func (c config) narrowPrunes() {
	for _, s := range c {
		for _, name := range roleNames {
			if s.prunes(name) && len(c.declaring(name)) > 0 {
				s.add(neverDelete, name)
			}
		}
	}
}

const providerBlock = `provider "esroles" {
  endpoints   = [%q]
  username    = "replaced"
  password    = "by the cluster"
  max_retries = 0
}
`

// A dependent is new in its step, and cannot be created while the file exists.
const (
	dependentsFailFile = "dependents-fail"
	dependentBlock     = `resource "terraform_data" "after_%s_%d" {
  depends_on = [%s]
  provisioner "local-exec" { command = "test ! -e ` + dependentsFailFile + `" }
}
`
)

const lateBlock = "resource \"terraform_data\" \"late\" {\n  %s\n}\n"

func renderProvider(endpoint string) string {
	return workspace.Requirements + fmt.Sprintf(providerBlock, endpoint)
}

// render gives the HCL. Unknown values pass through terraform_data.late, whose input differs in each step.
func (c config) render(step int) string {
	var text, late strings.Builder
	for _, s := range c {
		text.WriteString(s.render(&late))
		if s.movedFrom != "" {
			fmt.Fprintf(&text, "moved {\n  from = %s.%s\n  to   = %s\n}\n", s.kind.setType, s.movedFrom, s.address())
		}
		if s.hasDependent {
			fmt.Fprintf(&text, dependentBlock, s.label, step, s.address())
		}
	}
	if late.Len() == 0 {
		return text.String() + fmt.Sprintf(lateBlock, "lifecycle { ignore_changes = all }")
	}
	return text.String() + fmt.Sprintf(lateBlock, fmt.Sprintf("input = { step = %d%s }", step, &late))
}

func (s *set) render(late *strings.Builder) string {
	value := func(of, expression string) string {
		if of != s.unknown {
			return expression
		}
		fmt.Fprintf(late, ", %s = %s", s.label, expression)
		return "terraform_data.late.output." + s.label
	}

	var lines, entries []string
	for _, name := range lists.SortedKeys(s.roles) {
		body := s.kind.body(s.roles[name])
		if name == s.misspelt {
			body = misspell.Replace(body)
		}
		if s.asBlocks && s.kind.hasBlocks && s.unknown != name && s.unknown != allBodies {
			indices := s.roles[name].grants()
			if s.isReordered {
				slices.Reverse(indices)
			}
			lines = append(lines, fmt.Sprintf(roleBlock, name, list(indices)))
		} else {
			entries = append(entries, fmt.Sprintf("    %s = %s\n", name, value(name, "jsonencode("+body+")")))
		}
	}
	if len(entries) > 0 || len(lines) == 0 {
		lines = append(lines, s.kind.bodiesArgument+" = "+value(allBodies, "{\n"+strings.Join(entries, "")+"  }"))
	}
	for _, argument := range s.kind.patternArguments() {
		if len(s.patterns[argument]) > 0 || s.unknown == argument {
			lines = append(lines, argument+" = "+value(argument, list(s.patterns[argument])))
		}
	}
	if s.approved != absent {
		approvals := `{ "*" = jsonencode(` + s.kind.body(s.approved) + ") }"
		lines = append(lines, allowWidening+" = "+value(allowWidening, approvals))
	}
	if len(s.codes) > 0 {
		lines = append(lines, "approve_once = { for code in "+list(s.codes)+" : code => code }")
	}
	if s.owner != "" {
		lines = append(lines, fmt.Sprintf("owner = %q", s.owner))
	}
	if s.maxDeletions != nil {
		lines = append(lines, fmt.Sprintf("max_deletions = %d", *s.maxDeletions))
	}
	if s.createBeforeDestroy {
		lines = append(lines, "lifecycle { create_before_destroy = true }")
	}
	return fmt.Sprintf("resource %q %q {\n  %s\n}\n", s.kind.setType, s.label, strings.Join(lines, "\n  "))
}

var misspell = strings.NewReplacer("privileges", "privilege", "rules", "rule")

const roleBlock = `role %q {
    indices {
      names      = %s
      privileges = ["read"]
    }
  }`

func list(items []string) string { return strings.ReplaceAll(fmt.Sprintf("%q", items), " ", ",") }
