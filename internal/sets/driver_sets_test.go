package sets

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
)

// setsDriver is a driver of several sets that share a process. It makes one call at a time, in an order
// that the test chooses. Nobody waits, so it also shows what happens when a set's patience runs out.
type setsDriver struct {
	*driver
	order   *order
	objects map[string]object // by address
	// diagnostics are those of the last run, which ended in phase. Of these, the plan gave ofPlan.
	diagnostics, ofPlan []*tfprotov6.Diagnostic
	phase               string
}

// object is a state or a plan, with its private data.
type object struct {
	value   *tfprotov6.DynamicValue
	private []byte
}

// deposed ends the address of an object that create_before_destroy has yet to destroy.
const deposed = " (deposed)"

// configuration is the sets by address. A set that has a state and is not here is destroyed.
type configuration map[string]declared

type declared struct {
	config                                                   *roleModel
	isReplaced, isTainted, createsBeforeDestroy, isForgotten bool
}

// A call reports whether the work on its set goes on.
type call func() bool

// run plans in one process and, if that succeeds, applies in another.
// It stops at a plan that an earlier order has made too, since all of that one's applies have been tried.
func (d *setsDriver) run(sets configuration) (isRepeat bool) {
	d.diagnostics, d.phase = nil, "plan"
	addresses := lists.SortedSet(lists.SortedKeys(sets), lists.SortedKeys(d.objects))
	refreshed, plans := map[string]object{}, map[string]object{}
	process, calls := d.newProcess(), map[string][]call{}
	for _, address := range addresses {
		calls[address] = d.planCalls(process, address, sets[address], refreshed, plans)
	}
	d.order.interleave(calls)
	d.ofPlan = d.diagnostics
	if firstError(d.ofPlan) != nil {
		return false
	}
	if d.order.repeats(d.describePlan(refreshed, plans)) {
		return true
	}

	d.objects, d.phase = refreshed, "apply"
	process, calls = d.newProcess(), map[string][]call{}
	for _, address := range addresses {
		// A deposed object is destroyed after the current one has been applied.
		current := strings.TrimSuffix(address, deposed)
		calls[current] = append(calls[current], d.applyCalls(process, address, sets[address], plans[address])...)
	}
	d.order.interleave(calls)
	return false
}

// describePlan gives all that a plan shows or hands to apply, but for the IDs that are drawn at random.
func (d *setsDriver) describePlan(refreshed, plans map[string]object) string {
	var parts []string
	for _, warning := range d.ofPlan {
		parts = append(parts, warning.Detail)
	}
	for kind, objects := range map[string]map[string]object{"state": refreshed, "plan": plans} {
		for address, o := range objects {
			memory, err := plan.DecodeMemory[role.Role](o.private)
			d.check(err)
			memory.ID, memory.DestroyPlannedBy = "", ""
			private, err := memory.Encode()
			d.check(err)
			parts = append(parts, fmt.Sprintf("%s of %s: %+v %s", kind, address, d.model(o.value), private))
		}
	}
	return strings.Join(lists.SortedSet(parts), "\n")
}

func (d *setsDriver) planCalls(process *RoleSet, address string, set declared, refreshed, plans map[string]object) []call {
	state, exists := d.objects[address]
	refresh := func() (ok bool) {
		refreshed[address], ok = d.refresh(process, state)
		return ok
	}
	planFromState := func() (ok bool) {
		plans[address], ok = d.planChange(process, refreshed[address], set.config)
		return ok
	}
	planCreate := func() (ok bool) {
		plans[address], ok = d.planChange(process, object{d.wire(nil), plans[address].private}, set.config)
		return ok
	}
	switch {
	case !exists:
		return []call{planCreate}
	case set.isForgotten:
		return []call{refresh}
	case set.isTainted:
		return []call{refresh, planCreate}
	case set.isReplaced:
		return []call{refresh, planFromState, planCreate}
	default:
		return []call{refresh, planFromState}
	}
}

func (d *setsDriver) applyCalls(process *RoleSet, address string, set declared, planned object) []call {
	state, exists := d.objects[address]
	absent := object{value: d.wire(nil)}
	planAndApply := func(address string, prior object, config *roleModel) []call {
		var again object
		planAgain := func() (ok bool) {
			again, ok = d.planChange(process, prior, config)
			if ok && config != nil && !d.areSame(planned, again) {
				d.t.Fatalf("in the order %s, the plan of %s differs during apply:\n%+v\n%+v",
					d.order, address, d.model(planned.value).Results, d.model(again.value).Results)
			}
			return ok
		}
		return []call{planAgain, func() bool { return d.applyChange(process, address, prior, again) }}
	}
	destroy := func() bool { return d.applyChange(process, address, state, object{absent.value, planned.private}) }
	depose := func() bool {
		d.objects[address+deposed] = state
		return true
	}
	isReplacement := set.isReplaced || set.isTainted
	switch {
	case !exists:
		return planAndApply(address, absent, set.config)
	case set.isForgotten:
		delete(d.objects, address)
		return nil
	case strings.HasSuffix(address, deposed):
		return planAndApply(address, state, nil)
	case set.config == nil:
		return []call{destroy}
	case isReplacement && set.createsBeforeDestroy:
		create := planAndApply(address, absent, set.config)
		create[1] = both(create[1], depose)
		return slices.Concat(create, planAndApply(address+deposed, state, nil))
	case isReplacement:
		return append([]call{destroy}, planAndApply(address, absent, set.config)...)
	case d.areSame(state, planned):
		return nil // a set without changes takes no part in apply
	default:
		return planAndApply(address, state, set.config)
	}
}

func both(first, second call) call { return func() bool { return first() && second() } }

func (d *setsDriver) areSame(a, b object) bool {
	return reflect.DeepEqual(d.model(a.value), d.model(b.value))
}

func (d *setsDriver) refresh(process *RoleSet, state object) (object, bool) {
	resp, err := process.ReadResource(context.Background(),
		&tfprotov6.ReadResourceRequest{CurrentState: state.value, Private: state.private})
	d.check(err)
	return object{resp.NewState, resp.Private}, d.record(resp.Diagnostics)
}

func (d *setsDriver) planChange(process *RoleSet, prior object, config *roleModel) (object, bool) {
	resp, err := process.PlanResourceChange(context.Background(),
		&tfprotov6.PlanResourceChangeRequest{PriorState: prior.value, PriorPrivate: prior.private, Config: d.wire(config)})
	d.check(err)
	return object{resp.PlannedState, resp.PlannedPrivate}, d.record(resp.Diagnostics)
}

func (d *setsDriver) applyChange(process *RoleSet, address string, prior, planned object) bool {
	resp, err := process.ApplyResourceChange(context.Background(), &tfprotov6.ApplyResourceChangeRequest{
		PriorState: prior.value, PlannedState: planned.value, PlannedPrivate: planned.private,
	})
	d.check(err)
	d.objects[address] = object{resp.NewState, resp.Private}
	if d.model(resp.NewState) == nil {
		delete(d.objects, address)
	}
	return d.record(resp.Diagnostics)
}

func (d *setsDriver) record(diagnostics []*tfprotov6.Diagnostic) (isFreeOfErrors bool) {
	d.diagnostics = append(d.diagnostics, diagnostics...)
	return firstError(diagnostics) == nil
}

// outcome is what a run leaves behind. Roles are written as in setOf.
type outcome struct {
	errors string // such as "plan: Too many deletions"
	server string
	states string // such as "x: a b=all; y: c"
}

func (d *setsDriver) outcome() outcome {
	var errors, server, states []string
	for _, diagnostic := range d.diagnostics {
		if diagnostic.Severity == tfprotov6.DiagnosticSeverityError {
			errors = append(errors, d.phase+": "+diagnostic.Summary)
		}
	}
	stored := d.decoded(d.sim)
	for _, name := range lists.SortedKeys(stored) {
		body, _ := stored[name].(map[string]any)
		privileges, _ := body["cluster"].([]any)
		server = append(server, roleWord(name, privileges))
	}
	for _, address := range lists.SortedKeys(d.objects) {
		words, held := []string{address + ":"}, d.model(d.objects[address].value).set().Items
		for _, name := range lists.SortedKeys(held) {
			words = append(words, roleWord(name, held[name].Cluster))
		}
		states = append(states, strings.Join(words, " "))
	}
	return outcome{strings.Join(lists.SortedSet(errors), "; "), strings.Join(server, " "), strings.Join(states, "; ")}
}

func roleWord[T any](name string, privileges []T) string {
	for _, privilege := range privileges {
		name += fmt.Sprint("=", privilege)
	}
	return name
}

// order chooses whose call comes next. With advance, it goes through every order there is.
// The zero value takes the sets one by one, by address.
type order struct {
	choices []choice
	made    int
	turns   []string
	// firstTurns are those that first led to each plan.
	firstTurns map[string]string
}

type choice struct{ taken, options int }

// interleave makes all calls. Those of more than two sets have too many interleavings, so such sets are only permuted.
func (o *order) interleave(calls map[string][]call) {
	maps.DeleteFunc(calls, func(_ string, ofSet []call) bool { return len(ofSet) == 0 })
	takesSetsWhole := len(calls) > 2
	for len(calls) > 0 {
		address := lists.SortedKeys(calls)[o.choose(len(calls))]
		for isItsTurn := true; isItsTurn; {
			o.turns = append(o.turns, address)
			goesOn := calls[address][0]() && len(calls[address]) > 1
			calls[address] = calls[address][1:]
			if !goesOn {
				delete(calls, address)
			}
			isItsTurn = goesOn && takesSetsWhole
		}
	}
	o.turns = append(o.turns, "|")
}

func (o *order) choose(options int) int {
	if o.made == len(o.choices) {
		o.choices = append(o.choices, choice{options: options})
	}
	o.made++
	return o.choices[o.made-1].taken
}

// repeats reports whether other turns have led to the same plan.
func (o *order) repeats(planned string) bool {
	if o.firstTurns == nil {
		o.firstTurns = map[string]string{}
	}
	o.firstTurns[planned] = cmp.Or(o.firstTurns[planned], o.String())
	return o.firstTurns[planned] != o.String()
}

// advance moves on to the next order, and reports whether there is one.
func (o *order) advance() bool {
	o.made, o.turns = 0, nil
	for i, last := range slices.Backward(o.choices) {
		if last.taken+1 < last.options {
			o.choices = append(o.choices[:i], choice{last.taken + 1, last.options})
			return true
		}
	}
	return false
}

func (o *order) String() string { return strings.Join(o.turns, " ") }
