package modeltest

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/testing/proxy"
)

func TestOwnersKeepOffEachOthersRoles(t *testing.T) {
	const commandsPerStory = 16
	stories := 5
	if testing.Short() {
		stories = 2
	}
	tellStories(t, stories, commandsPerStory, func(teller *teller) {
		s := &ownersStory{teller: teller, cluster: newSharedCluster(teller.t, teller.kind)}
		s.active, s.other = s.newTeam("platform"), s.newTeam("self-service")
		for range commandsPerStory {
			s.takeStep()
		}
	})
}

// ownersStory is two teams that share a cluster, and cannot see each other's set. Each step is one command.
type ownersStory struct {
	*teller
	cluster       *sharedCluster
	active, other *team
}

// team has a workspace with one set.
type team struct {
	*set
	cli   cli
	saved *teamRun // a plan that waits for the team's next turn

	hasState bool
	// orphans bear the team's mark and are in no state, because a create has failed.
	orphans []string
}

// teamRun is a plan and its apply, which may be one command or two.
type teamRun struct {
	*set        // not edited until the run is over
	flag        string
	wasSaved    bool
	isSabotaged bool

	output      output
	writes      []write[ownedRole]
	serverAfter map[string]ownedRole
}

// The flags of a run.
const (
	ordinary  = "-refresh=true"
	noRefresh = "-refresh=false"
	destroy   = "-destroy"
)

func (r *teamRun) replaces() bool { return strings.HasPrefix(r.flag, "-replace") }

func (r *teamRun) letsGoOf(name string) bool { return r.flag == destroy || !r.declares(name) }

func (s *ownersStory) newTeam(owner string) *team {
	t := &team{cli: newCLI(s.t, s.kind), set: &set{
		kind: s.kind, label: "team", owner: owner,
		roles: map[string]level{}, patterns: map[string][]string{}, asBlocks: s.oneIn(3),
	}}
	t.cli.write("provider.tf", renderProvider(s.cluster.url))
	return t
}

func (s *ownersStory) takeStep() {
	s.beginStep()
	if s.active.saved != nil || !s.oneIn(5) {
		s.active, s.other = s.other, s.active
	}
	if r := s.active.saved; r != nil {
		s.active.saved, r.wasSaved = nil, true
		s.tell("saved plans applied", "by %s", r.owner)
		s.apply(r, planFile)
		return
	}

	r := s.prepare()
	if s.other.saved != nil || s.step <= 2 || s.oneIn(2) {
		s.apply(r, "-auto-approve", r.flag)
		return
	}
	if s.execute(r, "plan", "-out="+planFile, r.flag); !r.output.failed {
		s.active.saved = r
	}
}

func (s *ownersStory) prepare() *teamRun {
	if !s.oneIn(4) {
		s.giveUpLostRoles()
	}
	for range 3 - len(s.active.roles) {
		s.declareFreeRole()
	}
	edits := []func(){s.editRole, s.dropRole, s.dropRole, s.togglePrune, s.toggleNeverDelete, s.reachForRole}
	for range 1 + s.below(2) {
		pick(s, edits)()
	}
	r := &teamRun{set: s.active.set, flag: ordinary}
	switch {
	case s.other.saved != nil: // the worst moment to lose a role
		s.reachFor(lists.Filter(s.namesOf(s.other.owner), s.other.saved.letsGoOf))
	case len(s.namesOf(r.owner)) > 0:
		r.flag = pick(s, []string{ordinary, ordinary, noRefresh, destroy, "-replace=" + r.address()})
	}

	text := r.render(&strings.Builder{})
	s.active.cli.write("main.tf", text)
	s.tell("run with "+r.flag, "\n%s", text)
	return r
}

// namesOf gives the roles that bear an owner's mark. Those of no owner include the absent ones.
func (s *ownersStory) namesOf(owner string) []string {
	roles := s.cluster.roles()
	return lists.Filter(s.cluster.names, func(name string) bool { return roles[name].owner == owner })
}

// giveUpLostRoles is the giver's half of a move. A team that forgets it goes on declaring and overwriting.
func (s *ownersStory) giveUpLostRoles() {
	lost := s.namesOf(s.other.owner)
	maps.DeleteFunc(s.active.roles, func(name string, _ level) bool { return slices.Contains(lost, name) })
	delete(s.active.patterns, overwrite)
}

// declareFreeRole copies a role that was released, so that it needs no overwrite.
func (s *ownersStory) declareFreeRole() {
	name := pick(s, slices.DeleteFunc(s.namesOf(""), s.active.declares))
	if name == "" {
		return
	}
	if s.active.roles[name] = s.cluster.roles()[name].level; !s.active.declares(name) {
		s.active.roles[name] = s.anyLevel()
	}
	s.tell("declare", "%s", name)
}

func (s *ownersStory) reachForRole() {
	if name := pick(s, s.namesOf(s.other.owner)); name != "" {
		s.reachFor([]string{name})
	}
}

// reachFor declares roles of the other team: as they are or edited, and mostly with overwrite.
func (s *ownersStory) reachFor(names []string) {
	mayOverwrite := !s.oneIn(4)
	for _, name := range names {
		s.active.roles[name] = pick(s, []level{s.cluster.roles()[name].level, s.anyLevel()})
		if mayOverwrite {
			s.active.add(overwrite, name)
		}
		s.tell("declare the other's", "%s", name)
	}
}

func (s *ownersStory) editRole() {
	if name := pick(s, lists.SortedKeys(s.active.roles)); name != "" {
		s.active.roles[name] = s.anyLevel()
		s.tell("edit", "%s", name)
	}
}

func (s *ownersStory) dropRole() {
	if name := pick(s, lists.SortedKeys(s.active.roles)); name != "" {
		delete(s.active.roles, name)
		s.tell("drop", "%s", name)
	}
}

func (s *ownersStory) togglePrune() { s.toggle(prune, s.cluster.prefix+"r*") }

func (s *ownersStory) toggleNeverDelete() { s.toggle(neverDelete, pick(s, s.cluster.names)) }

func (s *ownersStory) toggle(argument, pattern string) {
	if len(s.active.patterns[argument]) > 0 {
		delete(s.active.patterns, argument)
	} else {
		s.active.add(argument, pattern)
	}
	s.tell("change "+argument, "to %s", s.active.patterns[argument])
}

func (s *ownersStory) apply(r *teamRun, args ...string) {
	if r.isSabotaged = s.step > 2 && s.oneIn(4); r.isSabotaged {
		const errorType, reason = "cluster_block_exception", "read-only"
		s.cluster.Inject(pick(s, []proxy.Fault{
			{Effect: s.kind.failWrites(errorType, reason, pick(s, s.cluster.names), pick(s, s.cluster.names))},
			{Effect: s.kind.failWrites(errorType, reason), Skip: 1},
			{Effect: proxy.DropAfter(), Match: s.kind.isWrite},
		}))
		defer s.cluster.ClearFaults()
		s.tell("faults", "some writes fail, or get no answer")
	}
	s.execute(r, "apply", args...)
}

func (s *ownersStory) execute(r *teamRun, command string, args ...string) {
	before := s.cluster.roles()
	r.writes = s.cluster.watcher.watch(s.cluster.account, func() { r.output = s.active.cli.stream(command, args...) })
	r.serverAfter = s.cluster.roles()
	fmt.Fprintf(&s.told, "--- %s %s by %s, server %v\n%s--- writes: %q\n",
		command, args, r.owner, before, r.output.text, r.writes)
	s.countOutcome(r)

	broken := slices.Concat(othersRolesAreLeftAlone(r), ownersFailOnlyForCause(r))
	if command == "apply" {
		broken = append(broken, declaredRolesAreMarked(r, s.active.orphans)...)
		s.noteOrphans(r)
	}
	if len(broken) > 0 {
		s.report(broken...)
	}
}

func (s *ownersStory) noteOrphans(r *teamRun) {
	t := s.active
	switch mayHaveCreated := !t.hasState || r.replaces(); {
	case !r.output.failed:
		t.hasState, t.orphans = r.flag != destroy, lists.Filter(t.orphans, r.letsGoOf)
	case mayHaveCreated:
		t.hasState, t.orphans = false, s.namesOf(r.owner)
	}
}

func (s *ownersStory) countOutcome(r *teamRun) {
	if len(r.writes) > 0 {
		s.totals.count("applies that wrote")
	}
	if r.output.failed {
		s.totals.count("failed: " + summaries(r.output.errors))
	}
	if r.output.warned("of another owner") {
		s.totals.count("applies that spared a role taken since the plan")
	}
	for _, w := range r.writes {
		s.totals.count("writes")
		if w.from.owner == s.other.owner {
			s.totals.count("writes that took a role")
		}
	}
}
