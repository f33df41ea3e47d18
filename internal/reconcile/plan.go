package reconcile

import (
	"context"

	"terraform-provider-esroles/internal/role"
)

// Proposal is a configuration to plan, with what is not yet known of it.
type Proposal struct {
	Prior, Desired Set

	// Earlier is the ticket of this same set's last plan. Terraform plans
	// a replacement twice: with the prior state, and then without.
	Earlier Ticket

	// Incomplete marks the desired roles that hold unknown values, or faults.
	Incomplete map[string]bool
	// NamesUnknown means that the set may declare more roles than Desired holds.
	NamesUnknown bool
}

// Plan says what a run will do.
type Plan struct {
	// Verdicts is nil when it is not even known which roles the run concerns.
	Verdicts map[string]Verdict
	Ticket   Ticket
}

// Plan gives each role its verdict. It writes nothing.
func (r *Reconciler) Plan(ctx context.Context, proposal Proposal) (Plan, Report) {
	p := planner{Reconciler: r, Proposal: proposal, verdicts: map[string]Verdict{}}
	p.replaced = r.claims.withdraw(proposal.Earlier).Prior.Roles
	ticket := r.claims.stake(proposal)
	p.judgeDeclared()
	if err := p.judgeNewcomers(ctx); err != nil {
		p.report.cannotRead(err)
		return Plan{}, p.report
	}
	if p.NamesUnknown {
		p.preflight(ctx)
		p.report.Warn("Deletions cannot be shown yet", "The names of this set's roles are not known until apply, which will delete any "+
			"role that is not among them. To review that first, apply what the names depend on with -target.")
		return Plan{Ticket: ticket}, p.report
	}
	p.judgeDropped()
	p.preflight(ctx)
	return Plan{Verdicts: p.verdicts, Ticket: ticket}, p.report
}

type planner struct {
	*Reconciler
	Proposal
	verdicts  map[string]Verdict
	newcomers []string // declared, and not in the prior state
	replaced  Roles    // held by the set that this one replaces
	report    Report
}

func (p *planner) judgeDeclared() {
	for _, name := range sortedKeys(p.Desired.Roles) {
		if prior, held := p.Prior.Roles[name]; held {
			p.verdicts[name] = p.compare(name, prior)
			continue
		}
		p.verdicts[name] = Undecided
		if len(role.ValidateName(name)) == 0 { // or it cannot be looked up
			p.newcomers = append(p.newcomers, name)
		}
	}
}

func (p *planner) compare(name string, existing role.Role) Verdict {
	switch {
	case p.Incomplete[name]:
		return Undecided
	case role.Same(existing, p.Desired.Roles[name]):
		return Noop
	default:
		return Updated
	}
}

// judgeNewcomers looks up the names that are new to the set, which may be someone else's roles.
func (p *planner) judgeNewcomers(ctx context.Context) error {
	if !p.connected() {
		return nil
	}
	seen, err := p.ledger.lookUp(ctx, p.client, p.newcomers)
	if err != nil {
		return err
	}
	var takenOver []string
	for _, name := range p.newcomers {
		existing, exists := seen[name]
		if !exists {
			p.verdicts[name] = Created
			continue
		}
		p.verdicts[name] = p.compare(name, existing.Role)
		_, replaced := p.replaced[name]
		switch {
		case existing.IsBuiltIn():
			p.report.Fail(InRole(name, ""), "Role is built in", "Role %q is built into this cluster and cannot be changed. Choose another name.", name)
		case existing.ours || replaced || p.verdicts[name] == Undecided:
		case p.verdicts[name] == Noop || p.Desired.Overwrite.Matches(name):
			takenOver = append(takenOver, name)
		default:
			p.report.Fail(InRole(name, ""), "Role already exists", "Role %q is new to this set, and exists on the server with other content:\n\n%s\n\n"+
				"To replace it, add its name to overwrite. To keep it, declare it as it is, or choose another name.",
				name, difference(existing.Role, "configured", p.Desired.Roles[name]))
		}
	}
	if len(takenOver) > 0 {
		p.report.Warn("Taking over "+countRoles(len(takenOver)), "These roles already exist. This set will manage them, "+
			"and delete them when they are dropped from it or it is destroyed: %s.", quoted(takenOver))
	}
	return nil
}

func (p *planner) judgeDropped() {
	for name := range p.Prior.Roles {
		if _, declared := p.Desired.Roles[name]; !declared {
			p.verdicts[name] = Deleted
		}
	}
}

// PlanDestroy checks whether a set may be destroyed.
func (r *Reconciler) PlanDestroy(ctx context.Context, prior Set) Report {
	p := r.judgeDestroy(prior)
	p.preflight(ctx)
	return p.report
}

func (r *Reconciler) judgeDestroy(prior Set) *planner {
	p := &planner{Reconciler: r, Proposal: Proposal{Prior: prior}, verdicts: map[string]Verdict{}}
	p.judgeDropped()
	return p
}
