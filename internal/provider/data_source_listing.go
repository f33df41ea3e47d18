package provider

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	tfdiag "github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/wildcard"
)

const emptyPattern = `An element is null or empty. Write a pattern such as "team_*", or remove it.`

const unknownKeysLeftOut = "These {item}s have keys that this version of the provider does not know, " +
	"and {item}s_json lacks them: %s. Upgrade the provider."

const unconfirmedListing = "The server listed no native {item} that matches. A node that is restarting says the " +
	"same, and this server offers no way to tell the two apart: it is Serverless, or GET /_security/settings is not " +
	"open to this account. If you expected {item}s, run again before you apply."

// listingModel is what esroles_roles and esroles_role_mappings share.
type listingModel struct {
	Patterns []types.String    `tfsdk:"patterns"`
	Names    []string          `tfsdk:"names"`
	Owners   map[string]string `tfsdk:"owners"`
}

type listedBody[B any] interface {
	item.Body[B]
	Document() jsontree.Value
}

// listingAttributes are those of a listingModel, and the bodies in the form that the resource takes.
func listingAttributes[B item.Body[B]](resource string) map[string]schema.Attribute {
	say := item.Say[B]
	return map[string]schema.Attribute{
		"patterns": schema.ListAttribute{Optional: true, ElementType: types.StringType,
			MarkdownDescription: say("{Item} names with `*` and `?`, and `\\` to escape. The default is all {item}s; " +
				"`[]` is none.")},
		"names": schema.ListAttribute{Computed: true, ElementType: types.StringType,
			MarkdownDescription: say("The names of the {item}s, sorted.")},
		say("{item}s_json"): schema.MapAttribute{Computed: true, ElementType: types.StringType,
			MarkdownDescription: say("The {item}s by name, in the form that `{item}s_json` of `" + resource +
				"` takes.")},
		"owners": schema.MapAttribute{Computed: true, ElementType: types.StringType,
			MarkdownDescription: say("The `owner` of each {item} that a set has marked as its own, " +
				"by the {item}'s name.")},
	}
}

// lister gives the items that match, and whether their absence had to be taken on trust.
type lister[B item.Body[B]] func(wildcard.List) (listing item.Listing[B], isEmptyOnTrust bool, err error)

// readListing fills the model, and gives the bodies.
func readListing[B listedBody[B]](
	model *listingModel, list lister[B], diagnostics *tfdiag.Diagnostics,
) map[string]string {
	say := item.Say[B]
	var patterns wildcard.List
	for _, pattern := range model.Patterns {
		if pattern.ValueString() == "" {
			diagnostics.AddAttributeError(path.Root("patterns"), "Invalid patterns", emptyPattern)
			return nil
		}
		patterns = append(patterns, wildcard.Parse(pattern.ValueString()))
	}
	if model.Patterns == nil {
		patterns = wildcard.Everything
	}
	listing, isEmptyOnTrust, err := list(patterns)
	if err != nil {
		diagnostics.AddError(say("Cannot read {item}s"), elastic.Explain(err))
		return nil
	}
	if isEmptyOnTrust {
		diagnostics.AddWarning("Empty listing not confirmed", say(unconfirmedListing))
	}

	model.Names = sortedList(lists.SortedKeys(listing))
	model.Owners = plan.OwnersOf(listing).Except("")
	bodies := make(map[string]string, len(listing))
	var incomplete []string
	for _, name := range model.Names {
		bodies[name] = listing[name].Body.Document().Sorted().String()
		if len(listing[name].UnknownKeys) > 0 {
			incomplete = append(incomplete, name)
		}
	}
	if len(incomplete) > 0 {
		diagnostics.AddWarning("Unknown keys left out", fmt.Sprintf(say(unknownKeysLeftOut), diag.Some(incomplete)))
	}
	return bodies
}
