package provider

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	tfdiag "github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/denial"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
)

type personDataSource struct{ clusterReader }

var _ datasource.DataSourceWithConfigure = (*personDataSource)(nil)

type personModel struct {
	User   *string `tfsdk:"user"`
	APIKey *string `tfsdk:"api_key"`
	SignIn *string `tfsdk:"sign_in"`
	Needs  *string `tfsdk:"needs"`

	Roles      map[string][]string `tfsdk:"roles"`
	Lacks      []string            `tfsdk:"lacks"`
	BlindSpots []string            `tfsdk:"blind_spots"`
	Report     *string             `tfsdk:"report"`
}

func (*personDataSource) Metadata(_ context.Context, req datasource.MetadataRequest,
	resp *datasource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_person"
}

func (*personDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	argument := func(description string) schema.Attribute {
		return schema.StringAttribute{Optional: true, MarkdownDescription: description}
	}
	lines := func(description string) schema.Attribute {
		return schema.ListAttribute{Computed: true, ElementType: types.StringType, MarkdownDescription: description}
	}
	resp.Schema = schema.Schema{
		MarkdownDescription: "Says what one person or API key can do, and why a request gets a 403. Set one of " +
			"`user`, `api_key` and `sign_in`. It needs `read_security`, and `monitor` to know the indices. " +
			"See [Find out why someone gets a 403](../guides/why-403.md).",
		Attributes: map[string]schema.Attribute{
			"user":    argument("The name of a native or built-in user."),
			"api_key": argument("The ID of an API key, not its secret."),
			"sign_in": argument("Someone who gets roles from mappings: a JSON object with any of `username`, " +
				"`groups`, `dn`, `realm` and `metadata`."),
			"needs": argument("What they should be able to do, as a role body in JSON. An action in place of a " +
				"privilege means that very action, as a 403 names it."),

			"roles": schema.MapAttribute{Computed: true, ElementType: types.ListType{ElemType: types.StringType},
				MarkdownDescription: "Each of their roles, with where it comes from."},
			"lacks":       lines("The parts of `needs` that they do not have, or may not."),
			"blind_spots": lines("What could not be seen on this cluster with this account, each with its remedy."),
			"report": schema.StringAttribute{Computed: true, MarkdownDescription: "Markdown: for each lack, the " +
				"nearest misses and the least that would mend it, and then what they can do."},
		},
	}
}

func (d *personDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	var m personModel
	if resp.Diagnostics.Append(req.Config.Get(ctx, &m)...); resp.Diagnostics.HasError() {
		return
	}
	person, needs := m.parse(&resp.Diagnostics)
	if resp.Diagnostics.HasError() || !d.connected(&resp.Diagnostics) {
		return
	}

	const cannotTell = "Cannot tell what they can do"
	listedIn, parts := m.parts(needs)
	cluster := d.client.Read(ctx, estate.Needs{Parts: parts, Proof: true, Fresh: true})
	// Any other listing that the server refuses is a blind spot.
	if err := cmp.Or(cluster.Unread[estate.Roles], cluster.Unread[listedIn], cluster.Failure()); err != nil {
		resp.Diagnostics.AddError(cannotTell, elastic.Explain(err))
		return
	}
	cluster = cluster.WithImpliedReads()
	subject := m.find(cluster, person, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}

	unresolved, grants := access.PrivilegeNames{}, cluster.Gets(subject.Holder)
	unresolved.AddUnresolved(needs, estate.Merged(grants.Roles))
	unresolved.AddUnresolved(needs, estate.Merged(grants.Descriptors))
	actions, err := d.client.Actions(ctx, unresolved)
	if err != nil {
		resp.Diagnostics.AddError(cannotTell, elastic.Explain(err))
		return
	}

	answer := report.NewPerson(denial.Explain(cluster, subject, needs, actions))
	m.Roles, m.Lacks = waysAsText(answer.Roles), phrasesAsText(answer.Lacks)
	m.BlindSpots, m.Report = phrasesAsText(answer.BlindSpots), &answer.Markdown
	resp.Diagnostics.Append(resp.State.Set(ctx, m)...)
}

func (m personModel) parse(diagnostics *tfdiag.Diagnostics) (person rule.Person, needs role.Role) {
	isSet := func(argument *string) bool { return argument != nil }
	if len(lists.Filter([]*string{m.User, m.APIKey, m.SignIn}, isSet)) != 1 {
		diagnostics.AddError("Not one person", "Set exactly one of user, api_key and sign_in.")
	}
	refuse := func(argument string, problems diag.Problems) {
		for _, problem := range problems {
			diagnostics.AddAttributeError(path.Root(argument), "Invalid "+argument, problem.Error())
		}
	}

	var problems diag.Problems
	if m.SignIn != nil {
		person, problems = parsePerson(*m.SignIn)
		refuse("sign_in", problems)
	}
	if m.Needs != nil {
		needs, problems = lint.ParseNeeds(*m.Needs)
		refuse("needs", problems)
	}
	return person, needs
}

// parts gives the listing that says which roles the person has, and all that the question needs.
func (m personModel) parts(needs role.Role) (listedIn estate.Part, all []estate.Part) {
	all = []estate.Part{estate.Roles, estate.Users, estate.Mappings}
	switch {
	case m.User != nil:
		listedIn = estate.Users
	case m.SignIn != nil:
		listedIn, all = estate.Mappings, append(all, estate.HiddenMappings)
	default:
		listedIn, all = estate.Keys, []estate.Part{estate.Roles, estate.Users, estate.Keys}
	}
	if len(needs.Indices) > 0 {
		all = append(all, estate.IndexNames, estate.ImpliedReads)
	}
	return listedIn, all
}

func (m personModel) find(cluster estate.Estate, person rule.Person, diagnostics *tfdiag.Diagnostics) denial.Subject {
	switch {
	case m.User != nil:
		subject, exists := denial.User(cluster, *m.User)
		if !exists {
			diagnostics.AddAttributeError(path.Root("user"), "Unknown user", fmt.Sprintf(
				"The cluster has no native or built-in user %s. %s", diag.Quoted(*m.User),
				diag.DidYouMean(*m.User, lists.SortedKeys(cluster.Users),
					"For someone of another realm, such as SAML or LDAP, use sign_in.")))
		}
		return subject
	case m.APIKey != nil:
		subject, exists := denial.Key(cluster, *m.APIKey)
		if !exists {
			diagnostics.AddAttributeError(path.Root("api_key"), "Unknown API key", unknownKey(cluster, *m.APIKey))
		}
		return subject
	default:
		return denial.SignIn(cluster, person)
	}
}

// unknownKey does not repeat what was given, which could be a key's secret.
func unknownKey(cluster estate.Estate, given string) string {
	if i := slices.IndexFunc(cluster.Keys, func(key elastic.APIKey) bool { return key.Name == given }); i >= 0 {
		return fmt.Sprintf("That is the name of a key. Give its ID, such as %s.", diag.Quoted(cluster.Keys[i].ID))
	}
	return "No API key in force has that ID. A key that has expired or was invalidated gets 401: make a new one. " +
		"Otherwise give the ID as the 403 names it, and not the key's secret."
}
