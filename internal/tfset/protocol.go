package tfset

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/tfvalue"
)

// Patience is how long a set waits for others that may hold its items. Tests shorten it.
var Patience = 2 * time.Second

// Diagnostics points each problem at its argument, or else at the place that locate gives for its item.
// Without locate, they point nowhere, and the CLI may not say whose they are. So they say it, for plan-comment too.
func Diagnostics(
	problems diag.Problems, locate func(name string, inside diag.Path) *tftypes.AttributePath,
) []*tfprotov6.Diagnostic {
	var all []*tfprotov6.Diagnostic
	for _, problem := range problems {
		diagnostic := &tfprotov6.Diagnostic{
			Severity: tfprotov6.DiagnosticSeverityError, Summary: problem.Summary, Detail: problem.Message,
		}
		if problem.IsWarning {
			diagnostic.Severity = tfprotov6.DiagnosticSeverityWarning
		}
		switch {
		case locate == nil:
			diagnostic.Detail = "From the esroles provider:\n" + diagnostic.Detail
		case !problem.Argument.IsRoot():
			diagnostic.Attribute = argumentPath(problem.Argument)
		case problem.Item != nil:
			diagnostic.Attribute = locate(*problem.Item, problem.Path)
		}
		all = append(all, diagnostic)
	}
	return all
}

// argumentPath takes an argument, then perhaps a key of it, and then perhaps an argument of the block at that key.
func argumentPath(argument diag.Path) *tftypes.AttributePath {
	path := tftypes.NewAttributePath()
	for i, step := range argument.Steps() {
		if isKey := i == 1; isKey {
			path = path.WithElementKeyString(step.Key)
		} else {
			path = path.WithAttributeName(step.Key)
		}
	}
	return path
}

// LoadState reads a state as it is stored, if its format is no newer than the schema's.
func LoadState[Model any](
	req *tfprotov6.UpgradeResourceStateRequest, schema *tfprotov6.Schema,
) (*Model, []*tfprotov6.Diagnostic) {
	state, err := tfvalue.Decode[Model](&tfprotov6.DynamicValue{JSON: req.RawState.JSON})
	if err == nil && state != nil && req.Version <= schema.Version {
		return state, nil
	}
	var problems diag.Problems
	problems.Fail(diag.Place{}, "Cannot read the state of a set", "It may have been written by a newer "+
		"release of this provider: upgrade the provider.\n\n%v",
		cmp.Or(err, fmt.Errorf("its format is version %d", req.Version)))
	return nil, Diagnostics(problems, nil)
}

// Encode gives a state or a plan, which may be nil, and its private data.
func Encode[Model any, B item.Body[B]](m *Model, memory plan.Memory[B]) (*tfprotov6.DynamicValue, []byte, error) {
	wire, wireErr := tfvalue.Encode(m)
	private, memoryErr := memory.Encode()
	return wire, private, errors.Join(wireErr, memoryErr)
}
