package provider

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/connection"
	"terraform-provider-esroles/internal/elastic"
)

var connectionSchema = schema.Schema{
	MarkdownDescription: "Manages Elasticsearch security roles in bulk. Planning needs the cluster privilege `read_security`, " +
		"and applying needs `manage_security`. An argument that is absent or empty falls back to its environment variable.",
	Attributes: map[string]schema.Attribute{
		"endpoints": schema.ListAttribute{
			Optional: true, ElementType: types.StringType,
			MarkdownDescription: "URLs of one cluster's nodes, such as `https://localhost:9200`, each with an optional path prefix. " +
				"When one fails, the next is tried. There is no default host. Falls back to `ELASTICSEARCH_ENDPOINTS`, separated by commas.",
		},
		"cloud_id": text(connection.CloudID, "Cloud ID of an Elastic Cloud deployment, in place of `endpoints`."),
		"allowed_clusters": schema.ListAttribute{
			Optional: true, ElementType: types.StringType,
			MarkdownDescription: "Names or UUIDs of the clusters that this configuration is meant for. " +
				"Any other cluster, or one that does not say which it is, is an error before a role is read or " +
				"written. Needs the cluster privilege `monitor`. " +
				"Falls back to `ELASTICSEARCH_ALLOWED_CLUSTERS`, separated by commas.",
		},

		"username":     text(connection.Username, "User for basic authentication. Needs `password`."),
		"password":     secret(connection.Password, "Password of `username`."),
		"api_key":      secret(connection.APIKey, "API key, either encoded or as `id:key`, in place of `username` or `bearer_token`."),
		"bearer_token": secret(connection.BearerToken, "Service account token, access token or JWT, in place of `username` or `api_key`."),
		"es_client_authentication": secret(connection.ESClientAuthentication,
			"Shared secret of a JWT realm, sent as `ES-Client-Authentication: SharedSecret <secret>`. Needs `bearer_token`."),
		"headers": schema.MapAttribute{
			Optional: true, Sensitive: true, ElementType: types.StringType,
			MarkdownDescription: "Extra headers for every request. One with an empty value is not sent. " +
				"An `Authorization` header takes the place of `username`, `api_key` and `bearer_token`.",
		},

		"ca_file": text(connection.CAFile, "Path of a PEM file with the certificate authorities to trust in place of the system's."),
		"ca_data": text(connection.CAData, "What `ca_file` would hold, as text."),
		"ca_fingerprint": text(connection.CAFingerprint,
			"SHA-256 fingerprint of a certificate that the server presents, in hexadecimal, with or without colons, in place of `ca_file`. "+
				"The server's own certificate must be that one or chain to it, and must match the host name."),
		"insecure": schema.BoolAttribute{
			Optional: true,
			MarkdownDescription: describe(connection.Insecure,
				"Accept any server certificate, which lets anyone on the network path read the credentials. The default is `false`."),
		},
		"tls_server_name": text(connection.TLSServerName, "Name to ask for and to expect in the server's certificate, when it is not the endpoint's host."),

		"cert_file": text(connection.CertFile, "Path of a PEM file with the client certificate, then any intermediates. Needs `key_file` or `key_data`."),
		"cert_data": text(connection.CertData, "What `cert_file` would hold, as text."),
		"key_file":  text(connection.KeyFile, "Path of a PEM file with the client certificate's private key, unencrypted."),
		"key_data":  secret(connection.KeyData, "What `key_file` would hold, as text."),

		"request_timeout": text(connection.RequestTimeout,
			fmt.Sprintf("Time allowed for one attempt at a request, such as `30s` or `2m`. The default is `%gs`.", elastic.DefaultRequestTimeout.Seconds())),
		"max_retries": schema.Float64Attribute{
			Optional: true,
			MarkdownDescription: describe(connection.MaxRetries, fmt.Sprintf(
				"How often a request is repeated after a temporary fault, once every endpoint has been tried: 0 to %d. The default is `%d`.",
				connection.MostRetries, elastic.DefaultMaxRetries)),
		},
	},
}

func text(argument connection.Argument, description string) schema.StringAttribute {
	return schema.StringAttribute{Optional: true, MarkdownDescription: describe(argument, description)}
}

func secret(argument connection.Argument, description string) schema.StringAttribute {
	return schema.StringAttribute{Optional: true, Sensitive: true, MarkdownDescription: describe(argument, description)}
}

func describe(argument connection.Argument, description string) string {
	return description + " Falls back to `" + argument.Variable() + "`."
}

type connectionModel struct {
	Endpoints              []*string          `tfsdk:"endpoints"`
	CloudID                types.String       `tfsdk:"cloud_id"`
	AllowedClusters        []*string          `tfsdk:"allowed_clusters"`
	Username               types.String       `tfsdk:"username"`
	Password               types.String       `tfsdk:"password"`
	APIKey                 types.String       `tfsdk:"api_key"`
	BearerToken            types.String       `tfsdk:"bearer_token"`
	ESClientAuthentication types.String       `tfsdk:"es_client_authentication"`
	Headers                map[string]*string `tfsdk:"headers"`
	Insecure               *bool              `tfsdk:"insecure"`
	CAFile                 types.String       `tfsdk:"ca_file"`
	CAData                 types.String       `tfsdk:"ca_data"`
	CAFingerprint          types.String       `tfsdk:"ca_fingerprint"`
	TLSServerName          types.String       `tfsdk:"tls_server_name"`
	CertFile               types.String       `tfsdk:"cert_file"`
	CertData               types.String       `tfsdk:"cert_data"`
	KeyFile                types.String       `tfsdk:"key_file"`
	KeyData                types.String       `tfsdk:"key_data"`
	RequestTimeout         types.String       `tfsdk:"request_timeout"`
	MaxRetries             *float64           `tfsdk:"max_retries"`
}

func (m connectionModel) arguments() connection.Arguments {
	return connection.Arguments{
		Endpoints:              m.Endpoints,
		CloudID:                m.CloudID.ValueString(),
		AllowedClusters:        m.AllowedClusters,
		Username:               m.Username.ValueString(),
		Password:               m.Password.ValueString(),
		APIKey:                 m.APIKey.ValueString(),
		BearerToken:            m.BearerToken.ValueString(),
		ESClientAuthentication: m.ESClientAuthentication.ValueString(),
		Headers:                m.Headers,
		Insecure:               m.Insecure,
		CAFile:                 m.CAFile.ValueString(),
		CAData:                 m.CAData.ValueString(),
		CAFingerprint:          m.CAFingerprint.ValueString(),
		TLSServerName:          m.TLSServerName.ValueString(),
		CertFile:               m.CertFile.ValueString(),
		CertData:               m.CertData.ValueString(),
		KeyFile:                m.KeyFile.ValueString(),
		KeyData:                m.KeyData.ValueString(),
		RequestTimeout:         m.RequestTimeout.ValueString(),
		MaxRetries:             m.MaxRetries,
	}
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
		return connectionSchema.Attributes[string(argument)].IsSensitive()
	}
}
