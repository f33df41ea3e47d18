package provider

import (
	"fmt"

	tfdiag "github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/connection"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/jsontree"
)

// readArguments decodes a provider block whose values are all known.
func readArguments(block map[string]tftypes.Value) connection.Arguments {
	arguments := connection.Arguments{
		Strings: map[connection.Argument]string{},
		Lists:   map[connection.Argument][]*string{},
		Headers: map[string]*string{},
	}
	for name, value := range block {
		argument, content := connection.Argument(name), asJSON(value)
		arguments.Strings[argument] = content.Text
		for _, element := range content.Items {
			arguments.Lists[argument] = append(arguments.Lists[argument], textOrNil(element))
		}
		for _, header := range content.Members { // headers is the only map
			arguments.Headers[header.Key] = textOrNil(header.Value)
		}
	}
	return arguments
}

func textOrNil(element jsontree.Value) *string {
	if !element.IsSet() {
		return nil
	}
	return &element.Text
}

func connectionDiagnostic(problem diag.Problem) tfdiag.Diagnostic {
	argument := problem.Argument.String()
	// The CLI prints the line that a diagnostic points to, with any secret that is written there.
	if problem.Argument.IsRoot() || mayHoldSecret(connection.Argument(argument)) {
		return tfdiag.NewErrorDiagnostic(problem.Summary, problem.Message)
	}
	return tfdiag.NewAttributeErrorDiagnostic(path.Root(argument), problem.Summary, problem.Message)
}

func mayHoldSecret(argument connection.Argument) bool {
	switch argument {
	case connection.Endpoints, connection.Username, connection.KeyFile: // by mistake: user:password, or the key itself
		return true
	default:
		return connectionArguments[argument].sensitive
	}
}

const connectionDescription = "Manages Elasticsearch security roles and role mappings in bulk. " +
	"Planning needs the cluster privilege `read_security`, and applying needs `manage_security`. " +
	"An argument that is absent or empty falls back to its environment variable."

type argumentKind int

const (
	stringKind argumentKind = iota
	listKind
	mapKind
	boolKind
	numberKind
)

type argumentSpec struct {
	kind        argumentKind
	sensitive   bool
	description string // without the environment variable
}

// connectionArguments is the provider block.
var connectionArguments = map[connection.Argument]argumentSpec{
	connection.Endpoints: {
		kind: listKind,
		description: "URLs of one cluster's nodes, such as `https://localhost:9200`, each with an optional " +
			"path prefix. When one fails, the next is tried. There is no default host.",
	},
	connection.CloudID: {description: "Cloud ID of an Elastic Cloud deployment, in place of `endpoints`."},
	connection.AllowedClusters: {
		kind: listKind,
		description: "Names or UUIDs of the clusters that this configuration is meant for. " +
			"Any other cluster, or one that does not say which it is, is an error before a role is read or " +
			"written. Needs the cluster privilege `monitor`.",
	},

	connection.Username: {description: "User for basic authentication. Needs `password`."},
	connection.Password: {sensitive: true, description: "Password of `username`."},
	connection.APIKey: {
		sensitive:   true,
		description: "API key, either encoded or as `id:key`, in place of `username` or `bearer_token`.",
	},
	connection.BearerToken: {
		sensitive:   true,
		description: "Service account token, access token or JWT, in place of `username` or `api_key`.",
	},
	connection.ESClientAuthentication: {
		sensitive: true,
		description: "Shared secret of a JWT realm, sent as `ES-Client-Authentication: SharedSecret <secret>`. " +
			"Needs `bearer_token`.",
	},
	connection.Headers: {
		kind:      mapKind,
		sensitive: true,
		description: "Extra headers for every request. One with an empty value is not sent. " +
			"An `Authorization` header takes the place of `username`, `api_key` and `bearer_token`.",
	},

	connection.CAFile: {
		description: "Path of a PEM file with the certificate authorities to trust in place of the system's.",
	},
	connection.CAData: {description: "What `ca_file` would hold, as text."},
	connection.CAFingerprint: {
		description: "SHA-256 fingerprint of a certificate that the server presents, in hexadecimal, " +
			"with or without colons, in place of `ca_file`. " +
			"The server's own certificate must be that one or chain to it, and must match the host name.",
	},
	connection.Insecure: {
		kind: boolKind,
		description: "Accept any server certificate, which lets anyone on the network path read the credentials. " +
			"The default is `false`.",
	},
	connection.TLSServerName: {
		description: "Name to ask for and to expect in the server's certificate, when it is not the endpoint's host.",
	},

	connection.CertFile: {
		description: "Path of a PEM file with the client certificate, then any intermediates. " +
			"Needs `key_file` or `key_data`.",
	},
	connection.CertData: {description: "What `cert_file` would hold, as text."},
	connection.KeyFile:  {description: "Path of a PEM file with the client certificate's private key, unencrypted."},
	connection.KeyData:  {sensitive: true, description: "What `key_file` would hold, as text."},

	connection.RequestTimeout: {
		description: "Time allowed for one attempt at a request, such as `30s` or `2m`. " +
			fmt.Sprintf("The default is `%gs`.", transport.DefaultRequestTimeout.Seconds()),
	},
	connection.MaxRetries: {
		kind: numberKind,
		description: "How often a request is repeated after a temporary fault, once every endpoint has been tried: " +
			fmt.Sprintf("0 to %d. The default is `%d`.", connection.MostRetries, transport.DefaultMaxRetries),
	},
}

func connectionSchema() schema.Schema {
	attributes := make(map[string]schema.Attribute, len(connectionArguments))
	for argument, spec := range connectionArguments {
		attributes[string(argument)] = spec.attribute(argument)
	}
	return schema.Schema{MarkdownDescription: connectionDescription, Attributes: attributes}
}

func (s argumentSpec) attribute(argument connection.Argument) schema.Attribute {
	withFallback := s.description + " Falls back to `" + argument.Variable() + "`"
	description := withFallback + "."
	switch s.kind {
	case listKind:
		description = withFallback + ", separated by commas."
		return schema.ListAttribute{
			ElementType: types.StringType, Optional: true, Sensitive: s.sensitive, MarkdownDescription: description,
		}
	case mapKind: // a map has no variable
		return schema.MapAttribute{
			ElementType: types.StringType, Optional: true, Sensitive: s.sensitive, MarkdownDescription: s.description,
		}
	case boolKind:
		return schema.BoolAttribute{Optional: true, Sensitive: s.sensitive, MarkdownDescription: description}
	case numberKind:
		return schema.Float64Attribute{Optional: true, Sensitive: s.sensitive, MarkdownDescription: description}
	default:
		return schema.StringAttribute{Optional: true, Sensitive: s.sensitive, MarkdownDescription: description}
	}
}
