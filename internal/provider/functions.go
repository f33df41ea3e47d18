package provider

import (
	"context"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/provider"

	"terraform-provider-esroles/internal/role"
)

var _ provider.ProviderWithFunctions = (*esroles)(nil)

func (p *esroles) Functions(context.Context) []func() function.Function {
	return []func() function.Function{
		func() function.Function { return decodeRole{} },
		func() function.Function { return decodeRoles{} },
		func() function.Function { return encodeRoles{} },
		func() function.Function { return exceeds{} },
		func() function.Function { return kibanaApplications{} },
		func() function.Function { return mergeRoles{} },
		func() function.Function { return whoCan{} },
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
