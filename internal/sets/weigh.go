package sets

import (
	"context"
	"slices"
	"time"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/run"
	"terraform-provider-esroles/internal/work"
)

// kind is what differs between roles and mappings on the server's side.
type kind[B item.Body[B]] interface {
	store() reconcile.Store[B]
	// comparer reads what it takes to compare the changes.
	comparer(ctx context.Context, g gate.Gate[B], changes plan.Changes[B]) (effect.Comparer[B], error)
	// checkServer says whether the changes can work. Its error is of an optional question.
	checkServer(ctx context.Context, changes effect.Changes[B]) (diag.Problems, error)
	warnOfHolders(ctx context.Context, changes effect.Changes[B]) (diag.Problems, error)
}

// session serves all the sets of one kind and one provider configuration, in one process.
type session[B item.Body[B]] struct {
	*reconcile.Reconciler[B]
	kind   kind[B]
	reader *estate.Reader // nil while the provider's configuration is unknown
}

// patience is how long a set waits for others that may hold its items. Tests shorten it.
var patience = 2 * time.Second

func newSession[B item.Body[B]](k kind[B], reader *estate.Reader) *session[B] {
	return &session[B]{reconcile.New(k.store(), run.New[B](patience)), k, reader}
}

// weighed is what a plan does to access.
type weighed[B item.Body[B]] struct {
	changes  effect.Changes[B]
	comparer effect.Comparer[B]
	lifts    map[string][]effect.HeldLift
	// problems say whether the changes can work, and whom they affect. They depend
	// on the account's privileges, so they lead to no attribute.
	problems diag.Problems
}

// weigh asks its questions at once, and none when nothing changes.
func (s *session[B]) weigh(ctx context.Context, p proposal[B], changes plan.Changes[B]) (w weighed[B], err error) {
	if w.comparer, err = s.kind.comparer(ctx, p.gate, changes); err != nil {
		return w, err
	}
	w.changes = effect.Of(changes, w.comparer, p.wasGated.Or(p.gate.ForbidWidening), p.gate.Unknown.ForbidWidening)

	var ofLifts, ofServer, ofHolders diag.Problems
	errs := work.All(
		func() (err error) { ofServer, err = s.kind.checkServer(ctx, w.changes); return err },
		func() (err error) { w.lifts, ofLifts, err = s.findLifts(ctx, p.gate, w); return err },
		func() (err error) { ofHolders, err = s.kind.warnOfHolders(ctx, w.changes); return err },
	)
	w.problems = slices.Concat(ofLifts, ofServer, ofHolders)
	if fault := elastic.FirstFault(errs...); fault != nil {
		item.Warn[B](&w.problems, "Some checks were skipped",
			"%s\n\nThe server still checks each {item} when it is written.", elastic.Explain(fault))
	}
	return w, nil
}

func (s *session[B]) findLifts(
	ctx context.Context, g gate.Gate[B], w weighed[B],
) (map[string][]effect.HeldLift, diag.Problems, error) {
	lifters := g.Lifters(w.changes)
	if len(lifters) == 0 {
		return nil, nil, nil
	}
	if s.reader == nil {
		return nil, report.UnknownHolders(lifters), nil
	}

	cluster := s.reader.Read(ctx, estate.Needs{Parts: []estate.Part{estate.Users, estate.Mappings}, Proof: true})
	isLifter := func(name string) bool { return lists.HasSorted(lifters, name) }
	holders := lists.Filter(cluster.Holders(), func(holder estate.Holder) bool {
		return len(holder.Roles) > 1 && slices.ContainsFunc(holder.Roles, isLifter)
	})
	own := w.changes.Names()
	isOther := func(name string) bool { return !lists.HasSorted(own, name) }
	cluster = s.reader.AddRoles(ctx, cluster, lists.Filter(estate.HeldRoles(holders), isOther))

	lifts := g.Lifts(w.changes, w.comparer, cluster, holders)
	if len(cluster.Unread) > 0 {
		return lifts, report.UnknownHolders(lifters), cluster.Failure()
	}
	return lifts, nil, nil
}

func (w weighed[B]) mayNeedCode() bool { return len(w.changes.Widened()) > 0 || len(w.lifts) > 0 }

// putToGate gives the gate's refusal, and then the other problems of the effect.
func (w weighed[B]) putToGate(
	p proposal[B], isComplete bool, standing reconcile.Standing,
) (gate.Decision[B], diag.Problems) {
	memory := p.Prior.Memory
	memory.Spent = standing.Spent
	decision := p.gate.Judge(gate.Case[B]{
		Changes: w.changes, Comparer: w.comparer, Lifts: w.lifts, Memory: memory,
		IsCreate: p.IsCreate, IsComplete: isComplete, IsOnOtherCluster: standing.IsOnOtherCluster,
	})
	if p.hasInvalidItems || w.problems.HasError() {
		return decision, w.problems // the plan fails anyway, and nobody should be offered an approval for a mistake
	}
	return decision, append(report.Refusal(decision, w.changes, w.comparer), w.problems...)
}
