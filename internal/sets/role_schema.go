package sets

import (
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
)

type RoleSet = Resource[role.Role, roleModel, *roleModel]

func NewRoleSet() *RoleSet {
	return &RoleSet{TypeName: "esroles_role_set", Schema: roleSetSchema, words: report.Roles, newKind: newRoles}
}

// roleSetSchema has lists inside a role, although their order means
// nothing: Terraform's work on nested sets is quadratic, and their diffs replace whole elements.
var roleSetSchema = &tfprotov6.Schema{
	Version: 0,
	Block: block(
		"Manages many Elasticsearch security roles at once, and says for each whether a run creates, "+
			"updates or deletes it.",
		append(sharedAttributes[role.Role](),
			optional("roles_json", stringMap,
				"Roles by name, each a role body in the API's JSON. Use this form in modules, with `for` "+
					"expressions and for role files. A name may not also be a `role` block."),
			optional("refresh_policy", tftypes.String,
				"When writes become visible to search: `true` (the default), `wait_for` or `false`."),
			optional("allow_widening", stringMap,
				"Standing approvals: a role pattern to a role body in JSON. Under `forbid_widening`, "+
					"a matching role may gain whatever a single entry of one of these bodies allows."),
		),
		nested("role", tfprotov6.SchemaNestedBlockNestingModeMap, roleSchema),
		nested("forbid_access", tfprotov6.SchemaNestedBlockNestingModeMap, accessRuleSchema),
	),
}

var accessRuleSchema = block(
	"A rule, labelled with what it is for: `forbid_access \"only HR sees salaries\" { ... }`. A "+
		"declared role that may allow any part of the access is an error before any write.",
	attributes{
		required("access", tftypes.String, "The access, as a role body in JSON, as `who_can` takes it."),
		optional("except", stringList, "Patterns of the roles that may have it."),
	})

var roleSchema = block("A role, labelled with its name: `role \"logs_reader\" { ... }`.",
	attributes{
		optional("description", tftypes.String,
			"What the role is for, in at most 1,000 characters. Needs Elasticsearch 8.15."),
		optional("cluster", stringList, "Cluster privileges, such as `monitor`."),
		optional("run_as", stringList, "Users that holders of the role may act as. Wildcards are allowed."),
		optional("metadata", tftypes.String, "Any JSON object. Its top-level keys may not start with `_`."),
		optional("global", tftypes.String,
			"Global privileges, as a JSON object with the categories `application`, `profile`, `role` and "+
				"`data_source`. A newer category is sent as it is, with a warning."),
	},
	entries("indices", block("Privileges on indices, aliases and data streams.",
		indexAttributes(), fieldSecuritySchema)),
	entries("remote_indices", block("Privileges on indices in remote clusters. Needs Elasticsearch 8.14.",
		append(indexAttributes(), clustersAttribute), fieldSecuritySchema)),
	entries("applications", block("Privileges in an application, such as Kibana.", attributes{
		required("application", tftypes.String, "The application's name, such as `kibana-.kibana`."),
		required("privileges", stringList, "The application's privileges or actions."),
		required("resources", stringList,
			"The resources that they apply to, such as `space:default` or `*`."),
	})),
	entries("remote_cluster", block("Cluster privileges in remote clusters. Needs Elasticsearch 8.15.", attributes{
		clustersAttribute,
		required("privileges", stringList, "`monitor_enrich`, or from Elasticsearch 8.17 `monitor_stats`."),
	})),
)

var clustersAttribute = required("clusters", stringList,
	"Aliases of remote clusters. Wildcards are allowed.")

func indexAttributes() attributes {
	return attributes{
		required("names", stringList,
			"Index names, patterns with `*` and `?`, or Lucene regular expressions between slashes."),
		required("privileges", stringList, "Index privileges, such as `read`."),
		optional("query", tftypes.String,
			"A query or query template, as JSON, that limits which documents can be read."),
		optional("allow_restricted_indices", tftypes.Bool,
			"Whether `names` may match system indices. The default is `false`."),
	}
}

var fieldSecuritySchema = nested("field_security", tfprotov6.SchemaNestedBlockNestingModeSingle,
	block("Limits which fields can be read. Without it, all can.", attributes{
		required("grant", stringList, "Fields or patterns to show. `[]` shows no fields."),
		optional("except", stringList, "Fields or patterns, within `grant`, to hide."),
	}))

type attributes = []*tfprotov6.SchemaAttribute

func block(description string, attrs attributes, blocks ...*tfprotov6.SchemaNestedBlock) *tfprotov6.SchemaBlock {
	return &tfprotov6.SchemaBlock{
		Description: description, DescriptionKind: tfprotov6.StringKindMarkdown,
		Attributes: attrs, BlockTypes: blocks,
	}
}

func nested(
	name string, nesting tfprotov6.SchemaNestedBlockNestingMode, content *tfprotov6.SchemaBlock,
) *tfprotov6.SchemaNestedBlock {
	return &tfprotov6.SchemaNestedBlock{TypeName: name, Nesting: nesting, Block: content}
}

func entries(name string, content *tfprotov6.SchemaBlock) *tfprotov6.SchemaNestedBlock {
	return nested(name, tfprotov6.SchemaNestedBlockNestingModeList, content)
}
