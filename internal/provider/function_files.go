package provider

import (
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/rolefile"
)

var roleFileLimits = fmt.Sprintf("At most %d MiB, nested at most %d levels deep.",
	rolefile.MaxSize>>20, jsontree.MaxDepth)

var decodeRolesFunction = providerFunction{
	name: "decode_roles",
	run:  ofOneArgument(decodeRoles),
	definition: function.Definition{
		Summary: "Reads a file of named roles into a map for roles_json",
		MarkdownDescription: "Reads a `roles.yml`, a saved answer of the get or query roles API, a bulk request " +
			"body, a Kibana export or console requests, and gives a map from each role's name to its body in the " +
			"API's JSON, ready for `roles_json`. The built-in roles of a dump are left out. A file that cannot be " +
			"read exactly is refused with line, role, key and cause, and never read in part. So is " +
			"blank text: `{}` means no roles.",
		Parameters: []function.Parameter{function.StringParameter{
			Name: "text",
			MarkdownDescription: "The content of the file, usually from `file()`. The form is told from the content. " +
				roleFileLimits,
		}},
		Return: function.MapReturn{ElementType: types.StringType},
	},
}

func decodeRoles(text string) (map[string]string, error) {
	roles, err := rolefile.Decode(text)
	return item.Texts(roles), err
}

var decodeRoleFunction = providerFunction{
	name: "decode_role",
	run:  ofOneArgument(decodeRole),
	definition: function.Definition{
		Summary: "Reads the body of one role into a value for roles_json",
		MarkdownDescription: "Reads the body of one role, in the form of Elasticsearch or of Kibana, and gives it " +
			"in the API's JSON, ready to be one value of `roles_json`. You choose the name, often from the " +
			"file's. A body that cannot be read exactly is refused with line, key and cause.",
		Parameters: []function.Parameter{function.StringParameter{
			Name: "text",
			MarkdownDescription: "The body as YAML or JSON, which may have comments and triple-quoted strings. " +
				roleFileLimits,
		}},
		Return: function.StringReturn{},
	},
}

func decodeRole(text string) (string, error) {
	decoded, err := rolefile.DecodeOne(text)
	return decoded.Document().String(), err
}

var encodeRolesFunction = providerFunction{
	name: "encode_roles",
	run:  ofOneArgument(encodeRoles),
	definition: function.Definition{
		Summary: "Writes a map of roles as a roles.yml",
		MarkdownDescription: "The inverse of `decode_roles`: gives a `roles.yml`, sorted by name and without " +
			"defaults, that both `decode_roles` and Elasticsearch read with the same meaning. With `esroles_roles` " +
			"it [exports a cluster](../guides/adopt.md).\n\n" +
			"A built-in role, or one that is not valid, is an error that names it, since Elasticsearch would skip " +
			"it. What depends on the server, such as its version's privileges, is not checked.",
		Parameters: []function.Parameter{function.MapParameter{
			Name: "roles_json", ElementType: types.StringType,
			MarkdownDescription: "Roles by name, each in the API's JSON.",
		}},
		Return: function.StringReturn{},
	},
}

func encodeRoles(texts map[string]*string) (string, error) {
	roles, err := parseAll(texts, lint.Name, lint.ParseValid)
	if err != nil {
		return "", err
	}
	return rolefile.Encode(roles)
}

// parseAll names each item whose name or body is not valid.
func parseAll[B item.Body[B]](
	texts map[string]*string, checkName func(string) diag.Problems, parse func(string) (B, diag.Problems),
) (map[string]B, error) {
	bodies := make(map[string]B, len(texts))
	var invalid []string
	for _, name := range lists.SortedKeys(texts) {
		body, problems := parse(textOrNull(texts[name]))
		if problems = append(checkName(name), problems...); len(problems) > 0 {
			invalid = append(invalid, fmt.Sprintf("%s %q: %v", item.Noun[B](), name, problems[0]))
		}
		bodies[name] = body
	}
	if len(invalid) > 0 {
		return nil, errors.New(diag.Paragraphs(invalid))
	}
	return bodies, nil
}
