package provider

import (
	"time"

	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"

	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/tfvalue"
)

type wayRow struct {
	Kind          string  `tfsdk:"kind"`
	Holder        string  `tfsdk:"holder"`
	Role          *string `tfsdk:"role"`
	Privilege     *string `tfsdk:"privilege"`
	On            *string `tfsdk:"on"`
	Through       *string `tfsdk:"through"`
	Filtered      bool    `tfsdk:"filtered"`
	FieldsLimited bool    `tfsdk:"fields_limited"`
	Certain       bool    `tfsdk:"certain"`
	Text          string  `tfsdk:"text"`
	Created       *string `tfsdk:"created"`
	Expires       *string `tfsdk:"expires"`
}

var waysAttribute = schema.ListNestedAttribute{
	Computed: true, MarkdownDescription: "Every way in, with a row for each of its roles. What does not apply is null.",
	NestedObject: schema.NestedAttributeObject{Attributes: map[string]schema.Attribute{
		"kind":      textColumn("`role`, `user`, `role_mapping`, `api_key` or `person`."),
		"holder":    textColumn("A name, a key's ID or a person's label."),
		"role":      textColumn("The role that gives it, alone or with others."),
		"privilege": textColumn("Such as `read` or `run_as`."),
		"on":        textColumn("The role's pattern, or the names behind `through`, joined by commas."),
		"through": textColumn("An alias, a data stream, or a user to run as, whose own rows say more. " +
			"An administrator's `run_as` names no user."),
		"filtered":       flagColumn("A query limits the documents."),
		"fields_limited": flagColumn("Field security hides some fields."),
		"certain":        flagColumn("False if it could not be decided, or depends on a template."),
		"text":           textColumn("The way in words."),
		"created":        textColumn("When a key was made, in RFC 3339."),
		"expires":        textColumn("When it expires, if ever."),
	}},
}

func textColumn(description string) schema.Attribute {
	return schema.StringAttribute{Computed: true, MarkdownDescription: description}
}

func flagColumn(description string) schema.Attribute {
	return schema.BoolAttribute{Computed: true, MarkdownDescription: description}
}

func newWayRow(r report.Row) wayRow {
	return wayRow{
		Kind: string(r.Kind), Holder: tfvalue.ToText(r.Holder), Role: nullIfEmpty(r.Role), Text: r.Text,
		Privilege: nullIfEmpty(r.Privilege), On: nullIfEmpty(r.On), Through: nullIfEmpty(r.Through),
		Filtered: r.IsFiltered, FieldsLimited: r.HidesFields, Certain: r.IsCertain,
		Created: timeOrNull(r.Created), Expires: timeOrNull(r.Expires),
	}
}

func nullIfEmpty(text string) *string {
	if text == "" {
		return nil
	}
	return new(tfvalue.ToText(text))
}

func timeOrNull(t time.Time) *string {
	if t.IsZero() {
		return nil
	}
	return new(t.UTC().Format(time.RFC3339))
}
