package provider

import (
	"context"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/provider"

	"terraform-provider-esroles/internal/role"
)

var _ provider.ProviderWithFunctions = (*esroles)(nil)

func (p *esroles) Functions(context.Context) (constructors []func() function.Function) {
	for _, f := range []providerFunction{
		decodeMappingsFunction, decodeRoleFunction, decodeRolesFunction, encodeMappingsFunction, encodeRolesFunction,
		exceedsFunction, kibanaApplicationsFunction, mergeRolesFunction, whoCanFunction,
	} {
		constructors = append(constructors, func() function.Function { return f })
	}
	return constructors
}

// providerFunction is a function in the form that the framework takes.
type providerFunction struct {
	name       string
	definition function.Definition
	run        runner
}

type runner func(context.Context, function.RunRequest, *function.ResultData) *function.FuncError

func (f providerFunction) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = f.name
}

func (f providerFunction) Definition(
	_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse,
) {
	resp.Definition = f.definition
}

func (f providerFunction) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	resp.Error = f.run(ctx, req, &resp.Result)
}

// ofOneArgument runs a plain Go function, and blames any error on its argument.
func ofOneArgument[A, R any](compute func(A) (R, error)) runner {
	return func(ctx context.Context, req function.RunRequest, result *function.ResultData) *function.FuncError {
		var argument A
		if err := req.Arguments.Get(ctx, &argument); err != nil {
			return err
		}
		value, err := compute(argument)
		if err != nil {
			return argumentError(0, err)
		}
		return result.Set(ctx, value)
	}
}

// ofTwoArguments runs a Go function that says itself which argument is at fault.
func ofTwoArguments[A, B, R any](compute func(A, B) (R, *function.FuncError)) runner {
	return func(ctx context.Context, req function.RunRequest, result *function.ResultData) *function.FuncError {
		var first A
		var second B
		if err := req.Arguments.Get(ctx, &first, &second); err != nil {
			return err
		}
		value, err := compute(first, second)
		if err != nil {
			return err
		}
		return result.Set(ctx, value)
	}
}

// argumentError leaves out the last full stop, since the CLI adds one.
func argumentError(position int64, err error) *function.FuncError {
	return function.NewArgumentFuncError(position, strings.TrimSuffix(err.Error(), "."))
}

// parseBody refuses a role with a part that cannot be read, which would be missing from any answer about it.
func parseBody(text string) (role.Role, error) {
	body, problems := role.ParseText(text)
	if len(problems) > 0 {
		return role.Role{}, problems[0]
	}
	return body, nil
}

// textOrNull gives an element of a collection as JSON text.
func textOrNull(element *string) string {
	if element == nil {
		return "null"
	}
	return *element
}
