package sets

import (
	"context"
	"sync"
	"time"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/run"
)

// kind is what differs between roles and mappings on the server's side.
type kind[B item.Body[B]] interface {
	store() reconcile.Store[B]
	// comparer reads what it takes to compare the changes.
	comparer(ctx context.Context, g gate.Gate[B], changes plan.Changes[B]) (effect.Comparer[B], error)
	// checkServer says whether the changes can work. Its error is of an optional question.
	checkServer(ctx context.Context, p proposal[B], changes effect.Changes[B]) (diag.Problems, error)
}

// session serves all the sets of one kind and one provider configuration, in one process.
type session[B item.Body[B]] struct {
	*reconcile.Reconciler[B]
	kind     kind[B]
	provider *Provider
}

// patience is how long a set waits for others that may hold its items. Tests shorten it.
var patience = 2 * time.Second

func newSession[B item.Body[B]](k kind[B], provider *Provider) *session[B] {
	return &session[B]{reconcile.New(k.store(), run.New[B](patience)), k, provider}
}

// weighed is what a plan does to access.
type weighed[B item.Body[B]] struct {
	changes    effect.Changes[B]
	comparer   effect.Comparer[B]
	own        gate.SetPlan
	needs      needs
	unapproved map[string]gate.Refusal[B]

	// The rest depends on the account's privileges, and on holders, who may change before apply.
	lifts map[string][]gate.Lift
	// awaitsHolders means that the gate needs holders, and that there is no server to ask until apply.
	awaitsHolders bool
	problems      diag.Problems
}

func (s *session[B]) compare(ctx context.Context, p proposal[B], changes plan.Changes[B]) (w weighed[B], err error) {
	if w.comparer, err = s.kind.comparer(ctx, p.gate, changes); err != nil {
		return w, err
	}
	w.changes = effect.Of(changes, w.comparer, p.wasGated.Or(p.gate.ForbidWidening), p.gate.Unknown.ForbidWidening)

	// The plan could not look up an item that is undecided and new.
	lookedUp := w.changes.Where(func(c effect.Change[B]) bool { return c.Before != nil || c.Verdict == plan.Created })
	altered := w.changes.Where(effect.Change[B].AltersAccess)
	w.own = gate.SetPlan{
		Before:         w.comparer.Overlay(lookedUp.Items(effect.Change[B].Start)),
		Changed:        w.comparer.Overlay(altered.Items(effect.Change[B].Result)),
		ForbidWidening: p.gate.ForbidWidening,
	}
	w.needs = s.needsOf(p.gate, w.changes)
	return w, nil
}

// weigh asks its questions at once, and none when nothing changes. It tries the approvals while it waits.
func (s *session[B]) weigh(ctx context.Context, p proposal[B], changes plan.Changes[B]) (weighed[B], error) {
	w, err := s.compare(ctx, p, changes)
	if err != nil {
		return w, err
	}

	var checking sync.WaitGroup
	checking.Go(func() { w.problems, err = s.kind.checkServer(ctx, p, w.changes) })
	checking.Go(func() { w.unapproved = p.gate.Unapproved(w.changes, w.comparer) })
	switch needsHolders := p.gate.MayRefuseLifts(w.changes); {
	case s.provider.Reader == nil:
		w.awaitsHolders = needsHolders
	case needsHolders:
		judged := gate.SetPlan{Before: w.own.Before, Changed: gate.Judged(w.changes, w.comparer)}
		w.lifts = p.gate.Lifts(w.changes, w.comparer, s.provider.readEstate(ctx, w.needs, judged))
	case !w.own.Changed.IsEmpty():
		s.provider.Reader.Read(ctx, w.needs.Needs) // so that it is there for judgePeople
	}
	checking.Wait()

	if fault := elastic.FirstFault(err); fault != nil {
		item.Warn[B](&w.problems, "Some checks were skipped",
			"%s\n\nThe server still checks each {item} when it is written.", elastic.Explain(fault))
	}
	return w, nil
}

func (w weighed[B]) mayNeedCode() bool { return len(w.changes.Widened()) > 0 || len(w.lifts) > 0 }

// putToGate holds the effect to the set's gate, and then to the rules about people.
func (s *session[B]) putToGate(
	ctx context.Context, p proposal[B], w weighed[B], isComplete bool, standing reconcile.Standing,
) (gate.Decision[B], diag.Problems) {
	memory := p.Prior.Memory
	memory.Spent = standing.Spent
	decision := p.gate.Judge(gate.Case[B]{
		Changes: w.changes, Unapproved: w.unapproved, Lifts: w.lifts, Memory: memory,
		IsCreate: p.IsCreate, IsComplete: isComplete && !w.awaitsHolders, IsOnOtherCluster: standing.IsOnOtherCluster,
	})
	w.own.NeedCodes = decision.NeedCodes
	if p.hasInvalidItems || w.problems.HasError() {
		return decision, w.problems // the plan fails anyway, and nobody should be offered an approval for a mistake
	}

	problems := append(w.problems, s.judgePeople(ctx, memory.ID, w)...)
	if problems.HasError() {
		return decision, problems // likewise, no code would help
	}
	return decision, append(report.Refusal(decision, w.changes, w.comparer), problems...)
}
