package mappingset

import (
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/tfset"
)

// TypeName is the resource's name in a configuration.
const TypeName = "esroles_role_mapping_set"

// Schema describes the resource.
var Schema = &tfprotov6.Schema{
	Version: 0,
	Block: &tfprotov6.SchemaBlock{
		Description: "Manages many Elasticsearch role mappings at once, and says for each " +
			"whether a run creates, updates or deletes it, and to whom it gives which roles.",
		DescriptionKind: tfprotov6.StringKindMarkdown,
		Attributes: append(tfset.Attributes[mapping.Mapping](), tfset.Optional("mappings_json", tfset.StringMap,
			"Mappings by name, each a body in the API's JSON, in which `enabled` defaults to `true`.")),
	},
}
