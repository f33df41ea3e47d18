package gate_test

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/testing/sketch"
)

const (
	inHR, inFinance = `{"field":{"groups":"hr"}}`, `{"field":{"groups":"finance"}}`
	isAnn           = `{"field":{"username":"ann"}}`
)

// giving writes a mapping: giving("reader writer", inHR).
func giving(roles, rules string) string {
	return `{"roles":["` + strings.ReplaceAll(roles, " ", `","`) + `"],"rules":` + rules + `}`
}

func disabled(text string) string { return `{"enabled":false,` + text[1:] }

// onlyMapping gives the mapping m, or none for an empty text.
func onlyMapping(text string) item.Bodies[mapping.Mapping] {
	if text == "" {
		return nil
	}
	parsed, problems := mapping.ParseText(text)
	if len(problems) > 0 {
		panic(problems[0])
	}
	return item.Bodies[mapping.Mapping]{"m": parsed}
}

func editOfMapping(before, after string) (p edit[mapping.Mapping]) {
	p.Prior.Items, p.Desired.Items = onlyMapping(before), onlyMapping(after)
	return p
}

func gatedEditOfMapping(before, after string) edit[mapping.Mapping] {
	p := editOfMapping(before, after)
	p.Desired.ForbidWidening = sketch.Patterns("*")
	return p
}

func judgeMappings(p edit[mapping.Mapping]) (effect.MappingChange, diag.Problems) {
	planned, problems := judge(p, effect.Mappings{}, nil, estate.Estate{})
	return planned.Changes[0], problems
}

func TestGateStopsAMappingThatGivesARole(t *testing.T) {
	reader := giving("reader", inHR)
	for name, test := range map[string]struct{ before, after, gains, losses string }{
		"new":               {"", reader, "is new; gives reader to group hr", ""},
		"new but disabled":  {"", disabled(reader), "", ""},
		"enabled":           {disabled(reader), reader, "gives reader to group hr", ""},
		"disabled":          {reader, disabled(reader), "", "takes reader from group hr"},
		"deleted":           {reader, "", "", "is deleted; takes reader from group hr"},
		"one more role":     {reader, giving("reader payroll", inHR), "gives payroll to group hr", ""},
		"one more group":    {reader, giving("reader", `{"any":[`+inHR+`,`+inFinance+`]}`), "gives reader to group finance", ""},
		"one group fewer":   {giving("reader", `{"any":[`+inHR+`,`+inFinance+`]}`), reader, "", "takes reader from group finance"},
		"another group":     {reader, giving("reader", inFinance), "gives reader to group finance", "takes reader from group hr"},
		"same people again": {reader, giving("reader", `{"all":[{"field":{"groups":"HR"}}]}`), "", ""},
	} {
		t.Run(name, func(t *testing.T) {
			change, problems := judgeMappings(gatedEditOfMapping(test.before, test.after))
			sketch.WantLines(t, []string{
				strings.Join(report.Sentences(change.Gains), "; "), strings.Join(report.Sentences(change.Losses), "; "),
			}, test.gains, test.losses)
			if test.gains == "" {
				sketch.WantProblems(t, problems)
			} else {
				sketch.WantProblems(t, problems, "error: Mappings may not be widened … "+strings.ReplaceAll(test.gains, "; ", " … "))
			}
		})
	}
}

func TestGateStopsAKeptOutsideEditOfAMapping(t *testing.T) {
	edited := giving("reader payroll", inHR)
	p := gatedEditOfMapping(edited, edited)
	p.Prior.Memory.LastApplied = onlyMapping(giving("reader", inHR))
	_, problems := judgeMappings(p)
	sketch.WantProblems(t, problems, "error: Mappings may not be widened … gives payroll to group hr … outside Terraform")
}

func TestUnknownMappingIsJudgedLater(t *testing.T) {
	change, problems := judgeMappings(gatedEditOfMapping("", giving("reader", inHR)).but(unknownValues("m")))
	sketch.WantProblems(t, problems)
	if !change.IsPostponed {
		t.Errorf("it was judged: %+v", change)
	}
}

// Users keep these codes in their configurations. If this test fails, mend the code, not the test.
func TestCodesOfMappingsNeverChange(t *testing.T) {
	const everyKey = `{"enabled":true,"metadata":{"k":1},
		"role_templates":[{"format":"json","template":{"source":"[\"{{p}}\"]","params":{"p":"a"}}},{"template":{"id":"s"}}],
		"rules":{"all":[{"any":[{"field":{"groups":["b","a*","/c+/"]}},{"field":{"metadata.n":[7,true,null]}}]},
			{"except":{"field":{"dn":"*,ou=x"}}}]}}`
	reader := giving("reader", inHR)
	for name, test := range map[string]struct{ before, after, code string }{
		"new":       {"", reader, "wbykfzayncia52wogadxlwx2q7"},
		"widened":   {reader, giving("reader payroll", inHR), "iyahl3nxxqkfrp2o5esorsyglb"},
		"respelled": {reader, giving("payroll reader payroll", `{"field":{"groups":["hr"]}}`), "iyahl3nxxqkfrp2o5esorsyglb"},
		"every key": {disabled(reader), everyKey, "2y5phbnl7mrwtu5zeo3dxgrt3x"},
	} {
		t.Run(name, func(t *testing.T) {
			p := gatedEditOfMapping(test.before, test.after)
			_, problems := judgeMappings(p)
			sketch.WantProblems(t, problems, `error: Mappings may not be widened … "REASON" = "`+test.code+`"`)
			_, problems = judgeMappings(p.approvedBy(test.code))
			sketch.WantProblems(t, problems)
		})
	}
}
