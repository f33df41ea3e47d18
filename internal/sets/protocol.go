package sets

import (
	"errors"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/tfvalue"
)

// diagnostics points each problem at its argument, or else at its item in the model. Without a
// model they point nowhere, and the CLI may not say whose they are. So they say it, for plan-comment too.
func (r *Resource[B, T, M]) diagnostics(problems diag.Problems, m M) []*tfprotov6.Diagnostic {
	var all []*tfprotov6.Diagnostic
	for _, problem := range problems.Folded() {
		diagnostic := &tfprotov6.Diagnostic{
			Severity: tfprotov6.DiagnosticSeverityError, Summary: problem.Summary, Detail: problem.Message,
		}
		if problem.IsWarning {
			diagnostic.Severity = tfprotov6.DiagnosticSeverityWarning
			diagnostic.Summary = r.session().provider.distinctSummary(problem)
		}
		switch {
		case m == nil:
			diagnostic.Detail = "From the esroles provider:\n" + diagnostic.Detail
		case !problem.Argument.IsRoot():
			diagnostic.Attribute = argumentPath(problem.Argument)
		case problem.Item != nil:
			diagnostic.Attribute = m.locate(*problem.Item, problem.Path)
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

// decodeSet reads a state or a plan, and gives it also as a set with its memory. If there is none, the set is empty.
func (r *Resource[B, T, M]) decodeSet(wire *tfprotov6.DynamicValue, private []byte) (M, plan.Set[B], error) {
	decoded, wireErr := tfvalue.Decode[T](wire)
	var set plan.Set[B]
	if decoded != nil {
		set = M(decoded).set()
	}
	var memoryErr error
	set.Memory, memoryErr = plan.DecodeMemory[B](private)
	return decoded, set, errors.Join(wireErr, memoryErr)
}

// encode gives a state or a plan, which may be nil, and its private data.
func encode[T any, B item.Body[B]](m *T, memory plan.Memory[B]) (*tfprotov6.DynamicValue, []byte, error) {
	wire, wireErr := tfvalue.Encode(m)
	private, memoryErr := memory.Encode()
	return wire, private, errors.Join(wireErr, memoryErr)
}
