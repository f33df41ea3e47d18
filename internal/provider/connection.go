package provider

import (
	"encoding/base64"
	"net/http"
	"net/url"
	"os"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/elastic"
)

var connectionSchema = schema.Schema{
	MarkdownDescription: "Manages Elasticsearch security roles in bulk.",
	Attributes: map[string]schema.Attribute{
		"endpoints": schema.ListAttribute{Optional: true, ElementType: types.StringType, MarkdownDescription: "URLs of the cluster's nodes."},
		"username":  schema.StringAttribute{Optional: true, MarkdownDescription: "User for basic authentication."},
		"password":  schema.StringAttribute{Optional: true, Sensitive: true, MarkdownDescription: "Password for basic authentication."},
		"api_key":   schema.StringAttribute{Optional: true, Sensitive: true, MarkdownDescription: "An encoded API key."},
	},
}

type connectionArguments struct {
	Endpoints []string     `tfsdk:"endpoints"`
	Username  types.String `tfsdk:"username"`
	Password  types.String `tfsdk:"password"`
	APIKey    types.String `tfsdk:"api_key"`
}

func (a connectionArguments) resolve() (elastic.Config, diag.Diagnostics) {
	var diagnostics diag.Diagnostics
	config := elastic.Config{Header: http.Header{}, RequestTimeout: elastic.DefaultRequestTimeout, Retries: elastic.Retries{Max: elastic.DefaultMaxRetries, FirstWait: elastic.DefaultFirstWait}}

	endpoints := a.Endpoints
	if endpoints == nil {
		endpoints = strings.Split(os.Getenv("ELASTICSEARCH_ENDPOINTS"), ",")
	}
	for _, endpoint := range endpoints {
		if parsed, err := url.Parse(strings.TrimSpace(endpoint)); err == nil && parsed.Host != "" {
			config.Endpoints = append(config.Endpoints, parsed)
		}
	}
	if len(config.Endpoints) == 0 || len(config.Endpoints) < len(endpoints) {
		diagnostics.AddAttributeError(path.Root("endpoints"), "Invalid endpoints", "Set endpoints or ELASTICSEARCH_ENDPOINTS to URLs such as https://localhost:9200.")
	}

	switch apiKey := orEnvironment(a.APIKey, "API_KEY"); {
	case apiKey != "" && a.Username.IsNull() && a.Password.IsNull():
		config.Header.Set("Authorization", "ApiKey "+apiKey)
	case orEnvironment(a.Username, "USERNAME") != "":
		pair := orEnvironment(a.Username, "USERNAME") + ":" + orEnvironment(a.Password, "PASSWORD")
		config.Header.Set("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(pair)))
	}
	return config, diagnostics
}

func orEnvironment(argument types.String, name string) string {
	if argument.IsNull() {
		return os.Getenv("ELASTICSEARCH_" + name)
	}
	return argument.ValueString()
}
