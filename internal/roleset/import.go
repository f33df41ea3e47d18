package roleset

import (
	"context"
	"errors"
	"regexp"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/wildcard"
)

func (r *Resource) ImportResourceState(
	ctx context.Context, req *tfprotov6.ImportResourceStateRequest,
) (*tfprotov6.ImportResourceStateResponse, error) {
	id, asJSON := strings.CutPrefix(req.ID, "json:")
	var roles reconcile.Roles
	var report reconcile.Report
	if selection, err := parseImportID(id); err != nil {
		report.Fail(reconcile.Place{}, "Invalid import ID",
			`In %q, %v. Write patterns joined by commas, such as team_*,ops, `+
				`or a JSON array of names, such as ["a","b"]. Start with json: to import into roles_json.`,
			req.ID, err)
	} else {
		roles, report = r.reconciler().Import(ctx, selection)
	}
	if report.Failed() {
		return &tfprotov6.ImportResourceStateResponse{Diagnostics: diagnostics(report, nil)}, nil
	}

	state := &model{
		Role:         known(map[string]value[roleBlock]{}),
		ForbidAccess: known(map[string]value[accessRuleBlock]{}),
	}
	for name, imported := range roles {
		if asJSON || !state.putGeneratedBlock(name, imported) {
			state.remove(name)
			setKey(&state.RolesJSON, name, known(likeJSONEncode(imported.Document())))
		}
	}
	if !asJSON && len(state.RolesJSON.v) > 0 {
		report.Warn("Some roles are imported into roles_json",
			"A generated role block would not hold these exactly: %q.", lists.SortedKeys(state.RolesJSON.v))
	}
	state.showNoRun(nil)
	wire, private, err := encodeWithMemory(state, reconcile.Memory{IsImported: true})
	return &tfprotov6.ImportResourceStateResponse{
		ImportedResources: []*tfprotov6.ImportedResource{{TypeName: TypeName, State: wire, Private: private}},
		Diagnostics:       diagnostics(report, nil),
	}, err
}

// importPattern is one pattern of an ID, with the comma before it. An escaped comma is part of a name.
var importPattern = regexp.MustCompile(`(?s),(?:\\.|[^,])*`)

func parseImportID(id string) (selection reconcile.Selection, err error) {
	if strings.HasPrefix(strings.TrimSpace(id), "[") {
		if json.Unmarshal([]byte(id), &selection.Names) != nil {
			return selection, errors.New("the array is not valid JSON of strings")
		}
		return selection, nil
	}
	for _, match := range importPattern.FindAllString(","+id, -1) {
		pattern := wildcard.Parse(strings.TrimSpace(match[1:]))
		switch name, isName := pattern.Literal(); {
		case len(pattern) == 0:
			return selection, errors.New("a pattern is empty")
		case isName:
			selection.Names = append(selection.Names, name)
		default:
			selection.Patterns = append(selection.Patterns, pattern)
		}
	}
	return selection, nil
}
