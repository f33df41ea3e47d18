package sets

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"reflect"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
	"terraform-provider-esroles/internal/tfvalue"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line can still choose another
	patience = 0
	m.Run()
}

type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// subject is one of the two resources, with the simulator's own way to its items.
type subject[B item.Body[B], T any, M model[B, T]] struct {
	newResource func() *Resource[B, T, M]
	put         func(sim *proxy.Simulated, name, body string) error
	stored      func(*proxy.Simulated) map[string]json.RawMessage
}

var (
	roleSets = subject[role.Role, roleModel, *roleModel]{
		NewRoleSet, (*proxy.Simulated).Put, (*proxy.Simulated).Roles,
	}
	mappingSets = subject[mapping.Mapping, mappingModel, *mappingModel]{
		NewMappingSet, (*proxy.Simulated).PutMapping, (*proxy.Simulated).Mappings,
	}
)

// driverOf makes the calls that Terraform would, in its order. It is for tests
// that need thousands of runs, which a real CLI is too slow for.
type driverOf[B item.Body[B], T any, M model[B, T]] struct {
	subject[B, T, M]
	t      fataler
	sim    *proxy.Simulated
	client transport.Config
	state  *tfprotov6.DynamicValue
	// private is the state's private data. readPrivate and plannedPrivate are those of the last refresh and plan.
	private, readPrivate, plannedPrivate []byte
}

// driver drives a role set, as most tests do.
type driver = driverOf[role.Role, roleModel, *roleModel]

func newDriver(t fataler, config simulator.Config) (d *driver, stop func()) {
	return roleSets.newDriver(t, config)
}

func (s subject[B, T, M]) newDriver(t fataler, config simulator.Config) (d *driverOf[B, T, M], stop func()) {
	sim := proxy.Simulate(config)
	server := httptest.NewServer(sim)
	endpoint, _ := url.Parse(server.URL)
	signedIn := &http.Request{Header: http.Header{}}
	signedIn.SetBasicAuth(simulator.Username, simulator.Password)
	d = &driverOf[B, T, M]{subject: s, t: t, sim: sim, client: transport.Config{
		Endpoints: []*url.URL{endpoint}, Header: signedIn.Header, RequestTimeout: time.Minute,
		Retries: transport.Retries{Max: 2, FirstWait: time.Microsecond},
	}}
	d.state = d.wire(nil)
	return d, server.Close
}

// declare makes a configuration of role bodies. The roles named in asBlocks become blocks.
func declare(bodies map[string]string, asBlocks map[string]bool) *roleModel {
	config := &roleModel{Role: tfvalue.Known(map[string]tfvalue.Value[roleBlock]{}), RolesJSON: tfvalue.Known(map[string]text{})}
	for name, body := range bodies {
		document, _ := jsontree.Parse(body)
		config.put(name, document, asBlocks[name])
	}
	return config
}

func declareMappings(bodies map[string]string) *mappingModel {
	config := &mappingModel{MappingsJSON: tfvalue.Known(map[string]text{})}
	for name, body := range bodies {
		config.MappingsJSON.V[name] = tfvalue.Known(body)
	}
	return config
}

func (d *driverOf[B, T, M]) check(err error) {
	d.t.Helper()
	if err != nil {
		d.t.Fatalf("%v", err)
	}
}

func (d *driverOf[B, T, M]) wire(m *T) *tfprotov6.DynamicValue {
	wire, err := tfvalue.Encode(m)
	d.check(err)
	return wire
}

func (d *driverOf[B, T, M]) model(wire *tfprotov6.DynamicValue) *T {
	m, err := tfvalue.Decode[T](wire)
	d.check(err)
	return m
}

func (d *driverOf[B, T, M]) newProcess() *Resource[B, T, M] {
	resource := d.newResource()
	resource.Configure(&Provider{Reader: estate.NewReader(elastic.New(d.client))})
	return resource
}

func firstError(diagnostics []*tfprotov6.Diagnostic) error {
	for _, diagnostic := range diagnostics {
		if diagnostic.Severity == tfprotov6.DiagnosticSeverityError {
			return fmt.Errorf("%s: %s", diagnostic.Summary, diagnostic.Detail)
		}
	}
	return nil
}

// plan refreshes and plans. A nil configuration is a destroy.
func (d *driverOf[B, T, M]) plan(config *T) (prior, planned *tfprotov6.DynamicValue, err error) {
	resource := d.newProcess()
	read, err := resource.ReadResource(context.Background(), &tfprotov6.ReadResourceRequest{CurrentState: d.state, Private: d.private})
	d.check(err)
	if err := firstError(read.Diagnostics); err != nil {
		return nil, nil, err
	}
	d.readPrivate = read.Private
	planned, err = d.planFrom(resource, read.NewState, config)
	return read.NewState, planned, err
}

func (d *driverOf[B, T, M]) planFrom(
	resource *Resource[B, T, M], prior *tfprotov6.DynamicValue, config *T,
) (*tfprotov6.DynamicValue, error) {
	plan, err := resource.PlanResourceChange(context.Background(),
		&tfprotov6.PlanResourceChangeRequest{PriorState: prior, PriorPrivate: d.readPrivate, Config: d.wire(config)})
	d.check(err)
	d.plannedPrivate = plan.PlannedPrivate
	return plan.PlannedState, firstError(plan.Diagnostics)
}

func (d *driverOf[B, T, M]) apply(config *T) error {
	prior, planned, err := d.plan(config)
	if err != nil {
		return err
	}
	d.state, d.private = prior, d.readPrivate
	resource := d.newProcess()
	again, err := d.planFrom(resource, prior, config)
	if err != nil {
		return err
	}
	if !reflect.DeepEqual(d.model(planned), d.model(again)) {
		d.t.Fatalf("the plan made during apply differs: %+v, then %+v", d.model(planned), d.model(again))
	}
	applied, err := resource.ApplyResourceChange(context.Background(),
		&tfprotov6.ApplyResourceChangeRequest{PriorState: prior, PlannedState: again, PlannedPrivate: d.plannedPrivate})
	d.check(err)
	d.state, d.private = applied.NewState, applied.Private
	return firstError(applied.Diagnostics)
}

func (d *driverOf[B, T, M]) wantEmptyPlan(config *T) {
	d.t.Helper()
	prior, planned, err := d.plan(config)
	d.check(err)
	if !reflect.DeepEqual(d.model(prior), d.model(planned)) {
		d.t.Fatalf("the plan is not empty: %+v becomes %+v", d.model(prior), d.model(planned))
	}
}

// wantServer compares the server with a second one that was given the bodies
// by single puts, so that the provider's own idea of sameness plays no part.
func (d *driverOf[B, T, M]) wantServer(bodies map[string]string) {
	d.t.Helper()
	reference := proxy.Simulate(simulator.Config{})
	for name, body := range bodies {
		d.check(d.put(reference, name, body))
	}
	if diff := cmp.Diff(d.decoded(reference), d.decoded(d.sim)); diff != "" {
		d.t.Fatalf("the server's items (-want +got):\n%s", diff)
	}
}

func (d *driverOf[B, T, M]) decoded(sim *proxy.Simulated) (items map[string]any) {
	text, err := json.Marshal(d.stored(sim))
	d.check(err)
	d.check(json.Unmarshal(text, &items))
	return items
}
