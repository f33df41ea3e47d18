package provider

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	tfdiag "github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/tfvalue"
	"terraform-provider-esroles/internal/work"
)

type accessDataSource struct{ clusterReader }

var _ datasource.DataSourceWithConfigure = (*accessDataSource)(nil)

type accessModel struct {
	Access       string             `tfsdk:"access"`
	People       map[string]*string `tfsdk:"people"`
	RolesJSON    map[string]*string `tfsdk:"roles_json"`
	MappingsJSON map[string]*string `tfsdk:"mappings_json"`

	Roles          map[string][]string `tfsdk:"roles"`
	Users          map[string][]string `tfsdk:"users"`
	RoleMappings   map[string][]string `tfsdk:"role_mappings"`
	APIKeys        map[string][]string `tfsdk:"api_keys"`
	MatchingPeople map[string][]string `tfsdk:"matching_people"`
	Ways           []wayRow            `tfsdk:"ways"`
	BlindSpots     []string            `tfsdk:"blind_spots"`
	Report         *string             `tfsdk:"report"`
}

func (*accessDataSource) Metadata(_ context.Context, req datasource.MetadataRequest,
	resp *datasource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_access"
}

func (*accessDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	texts := func(description string) schema.Attribute {
		return schema.MapAttribute{Optional: true, ElementType: types.StringType, MarkdownDescription: description}
	}
	ways := func(description string) schema.Attribute {
		lines := types.ListType{ElemType: types.StringType}
		return schema.MapAttribute{Computed: true, ElementType: lines, MarkdownDescription: description}
	}
	resp.Schema = schema.Schema{
		MarkdownDescription: "Says who can really reach some data: by all their roles together, and through role " +
			"mappings, aliases, data streams, `run_as` and API keys. It needs `read_security`. Whatever else the " +
			"account may not read is named in `blind_spots`. See [Audit and recertify](../guides/audit.md).",
		Attributes: map[string]schema.Attribute{
			"access": schema.StringAttribute{Required: true,
				MarkdownDescription: "The access in question, as a role body in JSON, as `who_can` takes it."},
			"people": texts("People to try, by a label of your choice. Each is a JSON object with any of " +
				"`username`, `groups`, `dn`, `realm` and `metadata`."),
			"roles_json":    texts("Roles to lay over the cluster's, to ask before applying them. A null deletes one."),
			"mappings_json": texts("Role mappings to lay over the cluster's, likewise."),

			"roles":           ways("The ways in of each role that has any, taken alone."),
			"users":           ways("The ways in of each enabled native or built-in user who has any."),
			"role_mappings":   ways("The ways in of the people of each enabled mapping who have any."),
			"api_keys":        ways("The ways in of each API key in force that has any, by its ID."),
			"matching_people": ways("The ways in of each of `people` who has any."),
			"ways":            waysAttribute,
			"blind_spots": schema.ListAttribute{Computed: true, ElementType: types.StringType,
				MarkdownDescription: "What could not be seen on this cluster with this account, each with its remedy."},
			"report": schema.StringAttribute{Computed: true, MarkdownDescription: "All of this as Markdown."},
		},
	}
}

func (d *accessDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	var m accessModel
	if resp.Diagnostics.Append(req.Config.Get(ctx, &m)...); resp.Diagnostics.HasError() {
		return
	}
	asked, question, problems := lint.ParseQuestion(m.Access)
	for _, problem := range problems {
		resp.Diagnostics.AddAttributeError(path.Root("access"), "Invalid access", problem.Error())
	}
	people := parseEach(&resp.Diagnostics, "people", m.People, parsePerson)
	roles := parseEach(&resp.Diagnostics, "roles_json", m.RolesJSON, orDeleted(lint.ParseValid))
	mappings := parseEach(&resp.Diagnostics, "mappings_json", m.MappingsJSON, orDeleted(parseValidMapping))
	if resp.Diagnostics.HasError() || !d.connected(&resp.Diagnostics) {
		return
	}
	needs := estate.Needs{Parts: estate.Parts, Proof: true, Fresh: true}
	if len(asked.Indices) == 0 {
		needs.Parts = lists.Filter(estate.Parts, func(part estate.Part) bool {
			return part != estate.IndexNames && part != estate.ImpliedReads
		})
	}
	cluster := d.client.Read(ctx, needs)
	// A listing that the server refuses is a blind spot, unless it is that of the roles.
	if err := cmp.Or(cluster.Unread[estate.Roles], cluster.Failure()); err != nil {
		resp.Diagnostics.AddError("Cannot tell who has the access", elastic.Explain(err))
		return
	}
	checkDeletedExist(&resp.Diagnostics, "roles_json", m.RolesJSON, cluster.Roles)
	if cluster.Unread[estate.Mappings] == nil {
		checkDeletedExist(&resp.Diagnostics, "mappings_json", m.MappingsJSON, cluster.Mappings)
	}
	if resp.Diagnostics.HasError() {
		return
	}
	cluster = cluster.With(estate.Overlay{Roles: asStored(roles), Mappings: asStored(mappings)})
	answer := report.NewAudit(audit.New(cluster, question).Answer(people))
	m.Roles, m.Users, m.RoleMappings = waysAsText(answer.Roles), waysAsText(answer.Users), waysAsText(answer.Mappings)
	m.APIKeys, m.MatchingPeople = waysAsText(answer.Keys), waysAsText(answer.People)
	m.BlindSpots, m.Report = phrasesAsText(answer.BlindSpots), new(answer.Markdown(asked))
	m.Ways = work.Map(answer.Rows, newWayRow)
	setLargeState(ctx, resp, m)
}

// orDeleted reads null as a role that allows nothing, or a mapping that is disabled.
// A role that was taken out instead would look like one that its holders have from a roles.yml.
func orDeleted[B any](parse func(string) (B, diag.Problems)) func(string) (B, diag.Problems) {
	return func(text string) (empty B, problems diag.Problems) {
		if text == "null" {
			return empty, nil
		}
		return parse(text)
	}
}

// checkDeletedExist keeps a misspelt name from giving an answer in which nothing was deleted.
func checkDeletedExist[B item.Body[B]](
	diagnostics *tfdiag.Diagnostics, argument string, texts map[string]*string, listing item.Listing[B],
) {
	var missing diag.Problems
	for _, name := range lists.SortedKeys(texts) {
		if textOrNull(texts[name]) == "null" && listing.Lacks(name) {
			remedy := diag.DidYouMean(name, lists.SortedKeys(listing), "Correct the name, or leave it out.")
			missing.Fail(diag.InItem(name, diag.Path{}), "Nothing to delete",
				"%s[%q] is null, which asks what deleting it would do, but the cluster has no such name. %s",
				argument, name, remedy)
		}
	}
	failAtKeys(diagnostics, argument, missing)
}

// failAtKeys takes problems whose items are keys of the argument.
func failAtKeys(diagnostics *tfdiag.Diagnostics, argument string, problems diag.Problems) {
	for _, problem := range problems.Folded() {
		diagnostics.AddAttributeError(path.Root(argument).AtMapKey(*problem.Item), problem.Summary, problem.Message)
	}
}

// parseEach reports every problem at its element of the argument.
func parseEach[T any](
	diagnostics *tfdiag.Diagnostics, argument string, texts map[string]*string, parse func(string) (T, diag.Problems),
) map[string]T {
	var invalid diag.Problems
	parsed := make(map[string]T, len(texts))
	for _, key := range lists.SortedKeys(texts) {
		var problems diag.Problems
		parsed[key], problems = parse(textOrNull(texts[key]))
		for _, problem := range problems {
			invalid.Fail(diag.InItem(key, problem.Path), "Invalid "+argument, "%s[%q]: %v", argument, key, problem)
		}
	}
	failAtKeys(diagnostics, argument, invalid)
	return parsed
}

func parsePerson(text string) (person rule.Person, problems diag.Problems) {
	person, err := rule.ParsePerson(text)
	if err != nil {
		problems.Add(diag.Path{}, "%v.", err)
	}
	return person, problems
}

func parseValidMapping(text string) (mapping.Mapping, diag.Problems) {
	parsed, problems := mapping.ParseText(text)
	if len(problems) == 0 {
		problems, _ = lint.Mapping(parsed)
	}
	return parsed, problems
}

func waysAsText(ways report.WaysIn) map[string][]string {
	texts := make(map[string][]string, len(ways))
	for name, phrases := range ways {
		texts[tfvalue.ToText(name)] = phrasesAsText(phrases)
	}
	return texts
}

func phrasesAsText(phrases []diag.Phrase) []string {
	return work.Map(phrases, diag.Phrase.String)
}

func asStored[B item.Body[B]](bodies map[string]B) map[string]*item.Stored[B] {
	stored := make(map[string]*item.Stored[B], len(bodies))
	for name, body := range bodies {
		stored[name] = &item.Stored[B]{Body: body}
	}
	return stored
}
