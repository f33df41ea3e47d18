package sets

import (
	"context"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
)

// mappings is the kind of a mapping set, and its store. The server reads all mappings for any question.
type mappings struct {
	*estate.Reader
	provider *Provider
}

func newMappings(provider *Provider) kind[mapping.Mapping] {
	return mappings{provider.Reader, provider}
}

func (m mappings) store() reconcile.Store[mapping.Mapping] {
	if m.Reader == nil {
		return reconcile.Offline[mapping.Mapping]{}
	}
	return m
}

func (m mappings) Get(ctx context.Context, names []string) (elastic.Mappings, error) {
	if len(names) == 0 {
		return elastic.Mappings{}, nil
	}
	all, err := m.ListMappings(ctx)
	return only(all, names), err
}

// Survey shares its listing with the other sets, and with the estate.
func (m mappings) Survey(
	ctx context.Context, expected item.Bodies[mapping.Mapping], search reconcile.Search,
) (held, found elastic.Mappings, err error) {
	var cluster estate.Estate
	if len(expected) > 0 || len(search.Patterns) > 0 {
		cluster = m.Read(ctx, estate.Needs{Parts: []estate.Part{estate.Mappings}, Proof: true})
	}
	all := cluster.Mappings
	matching := lists.Filter(lists.SortedKeys(all), func(name string) bool {
		return search.Patterns.Matches(name) && !lists.HasSorted(search.Except, name) && !all[name].Body.IsBuiltIn()
	})
	return only(all, lists.SortedKeys(expected)), only(all, matching), cluster.Unread[estate.Mappings]
}

func only(all elastic.Mappings, names []string) elastic.Mappings {
	named := elastic.Mappings{}
	for _, name := range names {
		if stored, exists := all[name]; exists {
			named[name] = stored
		}
	}
	return named
}

// IsPossibleName is true of every name, since none is part of a read's request.
func (mappings) IsPossibleName(string) bool { return true }

func (m mappings) Write(
	ctx context.Context, sent item.Bodies[mapping.Mapping], before elastic.Mappings, _ elastic.Refresh,
) elastic.ItemErrors {
	revokes := func(name string) bool { return len(access.MappingLosses(before[name].Body, sent[name])) > 0 }
	return m.WriteMappings(ctx, sent, revokes)
}

func (m mappings) Delete(ctx context.Context, doomed elastic.Mappings, _ elastic.Refresh) elastic.ItemErrors {
	return m.DeleteMappings(ctx, lists.SortedKeys(doomed))
}

func (m mappings) ClearCaches(ctx context.Context, _ []string) error { return m.ClearRealmCaches(ctx) }

func (mappings) comparer(
	context.Context, gate.Gate[mapping.Mapping], plan.Changes[mapping.Mapping],
) (effect.Comparer[mapping.Mapping], error) {
	return effect.Mappings{}, nil
}
