package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/connection"
)

// readArguments decodes a provider block whose values are all known.
func readArguments(ctx context.Context, block tfsdk.Config) (connection.Arguments, diag.Diagnostics) {
	var diagnostics diag.Diagnostics
	read := func(argument connection.Argument, target any) {
		diagnostics.Append(block.GetAttribute(ctx, path.Root(string(argument)), target)...)
	}
	arguments := connection.Arguments{
		Strings: map[connection.Argument]string{},
		Lists:   map[connection.Argument][]*string{},
	}
	for argument, spec := range connectionArguments {
		switch spec.kind {
		case stringKind:
			var text types.String
			read(argument, &text)
			arguments.Strings[argument] = text.ValueString()
		case listKind:
			var elements []*string
			read(argument, &elements)
			arguments.Lists[argument] = elements
		}
	}
	read(connection.Headers, &arguments.Headers)
	read(connection.Insecure, &arguments.Insecure)
	read(connection.MaxRetries, &arguments.MaxRetries)
	return arguments, diagnostics
}

func connectionDiagnostic(problem connection.Problem) diag.Diagnostic {
	summary := "Invalid connection setting " + problem.Source.String()
	// The CLI prints the line that a diagnostic points to, with any secret that is written there.
	if problem.Source.FromEnvironment || mayHoldSecret(problem.Source.Argument) {
		return diag.NewErrorDiagnostic(summary, problem.Error())
	}
	return diag.NewAttributeErrorDiagnostic(path.Root(string(problem.Source.Argument)), summary, problem.Error())
}

func mayHoldSecret(argument connection.Argument) bool {
	switch argument {
	case connection.Endpoints, connection.Username, connection.KeyFile: // by mistake: user:password, or the key itself
		return true
	default:
		return connectionArguments[argument].sensitive
	}
}
