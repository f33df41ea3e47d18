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
	// DeletionsUnknown means that Desired may lack roles, or patterns of Prune or NeverDelete.
	DeletionsUnknown bool
	// GuardsUnknown means that Desired may lack patterns of ForbidWidening.
	GuardsUnknown bool
}

// Plan says what a run will do.
type Plan struct {
	// Verdicts is nil when it is not even known which roles the run concerns.
	Verdicts map[string]Verdict
	// Widened gives reasons for each role that may allow more than before. It is nil while any verdict is open.
	Widened map[string][]string
	Ticket  Ticket
}

// Plan gives each role its verdict. It writes nothing.
func (r *Reconciler) Plan(ctx context.Context, proposal Proposal) (Plan, Report) {
	p := r.newPlanner(proposal)
	p.replaced = r.claims.withdraw(proposal.Earlier).Prior
	ticket := r.claims.stake(proposal, &p.report)
	p.checkReplacement()

	p.judgeDeclared()
	err := p.judgeNewcomers(ctx)
	deletionsKnown := !p.DeletionsUnknown && (p.connected() || !p.Desired.reachesFurther(p.Prior))
	if err == nil && deletionsKnown {
		p.judgeDropped()
		err = p.judgeStrays(ctx)
	}
	if err != nil {
		p.report.cannotRead(err)
		return Plan{}, p.report
	}
	p.limitDeletions("")
	p.preflight(ctx)
	widened := p.reviewAccess()

	if !deletionsKnown {
		p.report.Warn("Deletions cannot be shown yet", "Which roles this set drops or prunes depends on values that are not known until apply, which "+
			"deletes them without another review. To see them first, apply what the set depends on with -target. To bound them, set max_deletions.")
		return Plan{Ticket: ticket}, p.report
	}
	return Plan{Verdicts: p.verdicts, Widened: widened, Ticket: ticket}, p.report
}

// PlanDestroy checks whether a set may be destroyed.
func (r *Reconciler) PlanDestroy(ctx context.Context, prior Set) Report {
	p := r.judgeDestroy(prior)
	r.claims.stake(p.Proposal, &p.report)
	p.preflight(ctx)
	return p.report
}

type planner struct {
	*Reconciler
	Proposal
	verdicts  map[string]Verdict
	existing  Roles // what the updated roles are now
	server    role.Server
	newcomers []string // declared, and not in the prior state
	replaced  Set      // the state of the set that this one replaces, if any
	report    Report
}

func (r *Reconciler) newPlanner(proposal Proposal) *planner {
	return &planner{Reconciler: r, Proposal: proposal, verdicts: map[string]Verdict{}, existing: Roles{}}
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
		p.existing[name] = existing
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
		switch {
		case existing.IsBuiltIn():
			p.report.Fail(InRole(name, ""), "Role is built in", "Role %q is built into this cluster and cannot be changed. Choose another name.", name)
		case existing.ours || p.replaced.holds(name):
		case p.verdicts[name] != Updated || p.Desired.Overwrite.Matches(name):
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
