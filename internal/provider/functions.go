package provider

import (
	"context"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/provider"
)

var _ provider.ProviderWithFunctions = (*esroles)(nil)

func (p *esroles) Functions(context.Context) []func() function.Function {
	return []func() function.Function{
		func() function.Function { return decodeRole{} },
		func() function.Function { return decodeRoles{} },
		func() function.Function { return exceeds{} },
		func() function.Function { return kibanaApplications{} },
	}
}

// argumentError leaves out the last full stop, since the CLI adds one.
func argumentError(position int64, err error) *function.FuncError {
	return function.NewArgumentFuncError(position, strings.TrimSuffix(err.Error(), "."))
}
