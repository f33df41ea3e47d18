package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
)

// clusterReader is the part that all data sources share.
type clusterReader struct{ client *estate.Reader }

func (r *clusterReader) Configure(_ context.Context, req datasource.ConfigureRequest, _ *datasource.ConfigureResponse) {
	r.client, _ = req.ProviderData.(*estate.Reader)
}

// connected refuses to read without a client. A data source cannot answer
// "unknown", and an empty answer could make a set delete its roles.
func (r *clusterReader) connected(diagnostics *diag.Diagnostics) bool {
	if r.client == nil {
		diagnostics.AddError("Provider not configured", "The provider's configuration is not known yet. "+
			"Give this data source a depends_on for what the configuration waits for, so that it is read during apply.")
	}
	return r.client != nil
}

// sortedList drops repeats, which the server keeps. It is never nil, which Terraform would get as null.
func sortedList(items []string) []string { return append([]string{}, lists.SortedSet(items)...) }
