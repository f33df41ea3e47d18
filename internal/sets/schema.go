package sets

import (
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/item"
)

var (
	stringList = tftypes.List{ElementType: tftypes.String}
	stringMap  = tftypes.Map{ElementType: tftypes.String}
)

// sharedAttributes describes the Settings and the Results.
func sharedAttributes[B item.Body[B]]() []*tfprotov6.SchemaAttribute {
	all := []*tfprotov6.SchemaAttribute{
		optional("owner", tftypes.String,
			"A name that the set marks its {item}s with. Sets with another owner, or with none, then neither "+
				"change nor delete them without `overwrite`. It prevents accidents, and is not access control."),
		optional("overwrite", stringList,
			"Patterns of {item}s that the set may take over although they have other content or another owner."),
		optional("prune", stringList, "Patterns of native {item}s to delete when the set does not declare them."),
		optional("never_delete", stringList,
			"Patterns of {item}s that outlive the set: they stay on the server when dropped from it, when they "+
				"match `prune`, and on destroy."),
		optional("max_deletions", tftypes.Number,
			"Deleting or pruning more {item}s than this in one run is an error, on destroy too. "+
				"Unset, there is no limit."),
		optional("forbid_widening", stringList,
			"Patterns of {item}s that may not allow more than before. A matching name in `widened`, which "+
				"includes new {item}s, is an error before any write, unless it is approved."),
		optional("approve_once", stringMap,
			"Approvals of one change each: your reason to the code that the gate's refusal ends with. A code "+
				"covers exactly what was refused, and is spent once applied. A spent entry may stay."),
		optional("allow_restoring", stringList,
			"Patterns of {item}s that, under `forbid_widening`, may be put back to what the set last applied."),

		computed("widened", tftypes.Map{ElementType: stringList},
			"Each {item} that may allow more after this run than before, with the reasons."),
		computed("narrowed", tftypes.Map{ElementType: stringList},
			"Each {item} that may allow less after this run than before, with the reasons."),
		computed("review", tftypes.String, "This run in words, as Markdown. Null when the plan is otherwise empty."),
		computed("strays", stringList,
			"The {item}s that `prune` found at the last refresh, sorted. Empty after apply."),
		computed("names", stringList, "The declared {item}s, sorted. This is the attribute to output from a module."),
		computed("changes", stringMap,
			"What this run does to each {item}: `created`, `updated`, `noop`, `deleted`, or `released` "+
				"(dropped, but in `never_delete` or taken by another owner)."),
	}
	for _, attribute := range all {
		attribute.Description = item.Say[B](attribute.Description)
	}
	return all
}

func optional(name string, typ tftypes.Type, description string) *tfprotov6.SchemaAttribute {
	return &tfprotov6.SchemaAttribute{
		Name: name, Type: typ, Optional: true,
		Description: description, DescriptionKind: tfprotov6.StringKindMarkdown,
	}
}

func required(name string, typ tftypes.Type, description string) *tfprotov6.SchemaAttribute {
	attribute := optional(name, typ, description)
	attribute.Optional, attribute.Required = false, true
	return attribute
}

func computed(name string, typ tftypes.Type, description string) *tfprotov6.SchemaAttribute {
	attribute := optional(name, typ, description)
	attribute.Optional, attribute.Computed = false, true
	return attribute
}
