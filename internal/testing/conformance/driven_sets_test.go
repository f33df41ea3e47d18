package conformance

import (
	"context"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	snapshot "terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/sets"
)

type setResource interface {
	Configure(*sets.Provider)
	ReadResource(context.Context, *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error)
	PlanResourceChange(
		context.Context, *tfprotov6.PlanResourceChangeRequest,
	) (*tfprotov6.PlanResourceChangeResponse, error)
	ApplyResourceChange(
		context.Context, *tfprotov6.ApplyResourceChangeRequest,
	) (*tfprotov6.ApplyResourceChangeResponse, error)
}

// drivenSet gets the calls that Terraform would make, which is much cheaper than a CLI.
type drivenSet struct {
	node
	resource setResource
	argument string
	// declared are the bodies in the argument, by name.
	declared map[string]object
	state    *tfprotov6.DynamicValue
	private  []byte
}

func (n node) newSet(resource setResource, argument string) *drivenSet {
	return &drivenSet{n, resource, argument, map[string]object{}, &tfprotov6.DynamicValue{JSON: []byte("null")}, nil}
}

// newProcess gives what the sets of one plan, or of one apply, share.
func (n node) newProcess(protect ...gate.Protection) *sets.Provider {
	client, _ := n.behindProxy()
	return &sets.Provider{Reader: snapshot.NewReader(client), Protect: protect}
}

func (s *drivenSet) refreshAndPlan(process *sets.Provider) *tfprotov6.PlanResourceChangeResponse {
	s.resource.Configure(process)
	read, err := s.resource.ReadResource(s.t.Context(),
		&tfprotov6.ReadResourceRequest{CurrentState: s.state, Private: s.private})
	s.mustSucceed(err, read.Diagnostics...)
	s.state, s.private = read.NewState, read.Private

	bodies := map[string]string{}
	for name, body := range s.declared {
		bodies[name] = encode(s.t, body)
	}
	config := &tfprotov6.DynamicValue{JSON: []byte(s.expand(encode(s.t, object{s.argument: bodies})))}
	planned, err := s.resource.PlanResourceChange(s.t.Context(),
		&tfprotov6.PlanResourceChangeRequest{PriorState: s.state, PriorPrivate: s.private, Config: config})
	s.mustSucceed(err)
	return planned
}

func (s *drivenSet) apply(process *sets.Provider) {
	planned := s.refreshAndPlan(process)
	s.mustSucceed(nil, planned.Diagnostics...)
	applied, err := s.resource.ApplyResourceChange(s.t.Context(), &tfprotov6.ApplyResourceChangeRequest{
		PriorState: s.state, PlannedState: planned.PlannedState, PlannedPrivate: planned.PlannedPrivate,
	})
	s.mustSucceed(err)
	s.mustSucceed(nil, applied.Diagnostics...)
	s.state, s.private = applied.NewState, applied.Private
}

func (s *drivenSet) mustSucceed(err error, diagnostics ...*tfprotov6.Diagnostic) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
	for _, diagnostic := range diagnostics {
		if diagnostic.Severity == tfprotov6.DiagnosticSeverityError {
			s.t.Fatalf("%s: %s", diagnostic.Summary, diagnostic.Detail)
		}
	}
}
