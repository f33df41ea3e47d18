package provider

import (
	"errors"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/rolefile"
)

var decodeMappingsFunction = providerFunction{
	name: "decode_mappings",
	run:  ofTwoArguments(decodeMappings),
	definition: function.Definition{
		Summary: "Reads a file of role mappings into a map for mappings_json",
		MarkdownDescription: "Reads role mappings by name from YAML or JSON, or from a `role_mapping.yml` if you " +
			"name its realms. Unlike `yamldecode`, it keeps the group `no` and the role `007` as they are typed. " +
			"A file that [cannot be read exactly](../guides/role-files.md#mappings) is refused with line and cause.",
		Parameters: []function.Parameter{function.StringParameter{
			Name:                "text",
			MarkdownDescription: "The content of the file, usually from `file()`. " + roleFileLimits,
		}},
		VariadicParameter: function.StringParameter{
			Name: "realms",
			MarkdownDescription: "Only for a [`role_mapping.yml`](../guides/adopt.md): " +
				"the realms that read it.",
		},
		Return: function.MapReturn{ElementType: types.StringType},
	},
}

var errEmptyRealm = errors.New(`a realm's name is empty. Write the name that elasticsearch.yml has, such as "ldap1"`)

func decodeMappings(text string, realms []string) (map[string]string, *function.FuncError) {
	if i := slices.Index(realms, ""); i >= 0 {
		return nil, argumentError(int64(1+i), errEmptyRealm)
	}
	var mappings map[string]mapping.Mapping
	var err error
	if len(realms) == 0 {
		mappings, err = rolefile.DecodeMappings(text)
	} else {
		mappings, err = rolefile.DecodeRoleMappingYML(text, realms)
	}
	if err != nil {
		return nil, argumentError(0, err)
	}
	return item.Texts(mappings), nil
}

var encodeMappingsFunction = providerFunction{
	name: "encode_mappings",
	run:  ofOneArgument(encodeMappings),
	definition: function.Definition{
		Summary: "Writes a map of role mappings as YAML",
		MarkdownDescription: "Gives YAML, sorted by name, that `decode_mappings` reads with the same meaning. With " +
			"`esroles_role_mappings` it [exports a cluster](../guides/adopt.md). " +
			"The result is not a `role_mapping.yml`.",
		Parameters: []function.Parameter{function.MapParameter{
			Name: "mappings_json", ElementType: types.StringType,
			MarkdownDescription: "Mappings by name, each in the API's JSON.",
		}},
		Return: function.StringReturn{},
	},
}

func encodeMappings(texts map[string]*string) (string, error) {
	mappings, err := parseAll(texts, lint.MappingName, mapping.ParseText)
	if err != nil {
		return "", err
	}
	return rolefile.EncodeMappings(mappings)
}
