// Package audit says who can really reach some data: by roles held together, role mappings,
// aliases, run_as and API keys. It is sound, but for the blind spots that it names.
package audit

import (
	"cmp"
	"context"
	"sync"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// Estate is what could be read of a cluster.
type Estate struct {
	Roles    map[string]role.Role // native and built-in
	Mappings map[string]mapping.Mapping

	users         map[string]elastic.Holder
	areUsersKnown bool
	keys          []elastic.APIKey
	indexNames    []access.IndexName
	blindSpots    []diag.Phrase
}

// Read needs the roles. Any other listing that the server refuses is a blind spot, and any other failure an error.
func Read(ctx context.Context, client *elastic.Client, asksAboutIndices bool) (*Estate, error) {
	e := &Estate{}
	var roles elastic.Roles
	var mappings elastic.Mappings
	var users []elastic.Holder
	var names []elastic.IndexName
	var usersErr, mappingsErr, keysErr, namesErr, rolesErr error
	var reads sync.WaitGroup
	reads.Go(func() { roles, rolesErr = client.ListRolesWithBuiltIn(ctx, wildcard.Everything) })
	reads.Go(func() { users, usersErr = client.Users(ctx) })
	reads.Go(func() { mappings, mappingsErr = client.ListMappings(ctx) })
	reads.Go(func() { e.keys, keysErr = client.APIKeys(ctx) })
	if asksAboutIndices {
		reads.Go(func() { names, namesErr = client.IndexNames(ctx) })
	}
	reads.Wait()
	err := cmp.Or(rolesErr, e.tolerate("Users", usersErr), e.tolerate("Role mappings", mappingsErr),
		e.tolerate("API keys", keysErr), e.tolerate("Aliases and data streams", namesErr))
	if err != nil {
		return nil, err
	}

	e.users, e.areUsersKnown = make(map[string]elastic.Holder, len(users)), usersErr == nil
	for _, user := range users {
		e.users[user.Name] = user
	}
	for _, name := range names {
		e.indexNames = append(e.indexNames, access.IndexName(name))
	}
	e.Roles, e.Mappings = roles.Bodies(), mappings.Bodies()
	noteUnknownKeys(e, roles)
	noteUnknownKeys(e, mappings)
	listsNoRoles := !elastic.HasNative(roles)
	listsNoMappings := mappingsErr == nil && !elastic.HasNative(mappings)
	if (listsNoRoles || listsNoMappings) && client.TrustedAnEmptyAnswer() {
		e.noteBlindSpot("The server lists no native roles or no role mappings, as a node that is starting would, " +
			"and that could not be confirmed. If there should be some, ask again in a moment.")
	}
	return e, nil
}

// tolerate turns a refusal into a blind spot.
func (e *Estate) tolerate(listing string, err error) error {
	switch {
	case err == nil:
		return nil
	case elastic.IsUnavailableToCaller(err):
		e.noteBlindSpot(listing+" could not be listed, so no way through them is shown: %s",
			diag.Verbatim(elastic.Explain(err)))
		return nil
	default:
		return err
	}
}

func (e *Estate) noteBlindSpot(words string, arguments ...diag.Phrase) {
	e.blindSpots = append(e.blindSpots, diag.Format(words, arguments...))
}

func noteUnknownKeys[B item.Body[B]](e *Estate, listing item.Listing[B]) {
	hasUnknownKeys := func(name string) bool { return len(listing[name].UnknownKeys) > 0 }
	if partlyRead := lists.Filter(lists.SortedKeys(listing), hasUnknownKeys); len(partlyRead) > 0 {
		e.noteBlindSpot(item.Say[B]("These {item}s have keys that this version of the provider does not know: %s. "+
			"Upgrade the provider."), allNames(partlyRead))
	}
}

func allNames(names []string) diag.Phrase { return diag.Names(names, len(names), " and ") }
