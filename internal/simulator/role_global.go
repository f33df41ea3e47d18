package simulator

import (
	"cmp"
	"slices"
	"strings"
)

const malformedGrant = "expected just the non-empty lists [names] and [privileges] but found [%s] instead"

// globalPrivileges is the "global" of a role. Once any category is set, GET
// shows all that the version knows, the unset ones as {} or [].
type globalPrivileges struct {
	Application struct {
		Manage *applicationList `json:"manage,omitempty"`
	} `json:"application"`
	Profile struct {
		Write *applicationList `json:"write,omitempty"`
	} `json:"profile"`
	Role struct {
		Manage *indexGrantList `json:"manage,omitempty"`
		// known keeps the category from being omitted when it is unset.
		known bool
	} `json:"role,omitzero"`
	DataSource []namedGrant `json:"data_source,omitzero"`
	// ServiceAccount is shown only when it is set.
	ServiceAccount *serviceAccountCategory `json:"service_account,omitempty"`
}

type serviceAccountCategory struct {
	Manage struct {
		Names []string `json:"names"`
		Roles []string `json:"roles"`
	} `json:"manage"`
}

type applicationList struct {
	Applications []string `json:"applications"`
}

type indexGrantList struct {
	Indices []namedGrant `json:"indices"`
}

type namedGrant struct {
	Names      []string `json:"names"`
	Privileges []string `json:"privileges"`
}

// IsZero reports whether no category is set. A category that holds an empty
// list is set.
func (g globalPrivileges) IsZero() bool {
	return g.Application.Manage == nil && g.Profile.Write == nil && g.Role.Manage == nil &&
		len(g.DataSource) == 0 && g.ServiceAccount == nil
}

// mergeGlobal is what a bulk put leaves behind. An unset category is an empty
// object, which merges to nothing, so the stored privilege stays granted. Only
// data_source, being an array, is replaced along with any other category.
func mergeGlobal(stored, sent globalPrivileges) globalPrivileges {
	if sent.IsZero() {
		return stored
	}
	sent.Application.Manage = cmp.Or(sent.Application.Manage, stored.Application.Manage)
	sent.Profile.Write = cmp.Or(sent.Profile.Write, stored.Profile.Write)
	sent.Role.Manage = cmp.Or(sent.Role.Manage, stored.Role.Manage)
	sent.ServiceAccount = cmp.Or(sent.ServiceAccount, stored.ServiceAccount)
	return sent
}

func malformedGlobal(format string, args ...any) error {
	return badRequest(typeContentParse, "failed to parse privilege. "+format, args...)
}

func (d *dialect) globalCategories() []string {
	categories := []string{"application", "profile"}
	if d.has(globalRoleCategory) {
		categories = append(categories, "role")
	}
	if d.has(globalDataSourceCategory) {
		categories = append(categories, "data_source")
	}
	if d.serviceAccountCategory {
		categories = append(categories, "service_account")
	}
	return categories
}

// unsetGlobal holds the padding that GET adds to the categories sent.
func (d *dialect) unsetGlobal() (global globalPrivileges) {
	global.Role.known = d.has(globalRoleCategory)
	if d.has(globalDataSourceCategory) {
		global.DataSource = []namedGrant{}
	}
	return global
}

func (d *dialect) parseGlobal(value jsonValue) (_ globalPrivileges, err error) {
	global, categories := d.unsetGlobal(), d.globalCategories()
	if value.kind != kindObject {
		return global, malformedGlobal("expected an object but found [%s] instead", value.kind)
	}
	for _, member := range value.members {
		if !slices.Contains(categories, member.key) {
			expected := strings.Join(categories, ", ")
			return global, malformedGlobal("expected one of [%s] but found [%s] instead", expected, member.key)
		}
		switch member.key {
		case "application":
			global.Application.Manage, err = parseCategory(member.value, "manage", "applications", parseApplicationList)
		case "profile":
			global.Profile.Write, err = parseCategory(member.value, "write", "applications", parseApplicationList)
		case "role":
			global.Role.Manage, err = parseCategory(member.value, "manage", "indices", d.parseIndexGrantList)
		case "data_source":
			global.DataSource, err = parseGrants(member.value, checkDataSourcePrivilege)
		case "service_account":
			global.ServiceAccount, err = parseServiceAccountCategory(member.value)
		}
		if err != nil {
			return global, err
		}
	}
	return global, nil
}

// parseCategory reads {operation: {listKey: list}}, or {} for an unset category.
func parseCategory[T any](
	category jsonValue, operation, listKey string, parse func(jsonValue) (*T, error),
) (parsed *T, err error) {
	if category.kind == kindObject && len(category.members) == 0 {
		return parsed, nil
	}
	value := category
	for _, key := range []string{operation, listKey} {
		if len(value.members) != 1 || value.members[0].key != key {
			return nil, malformedGlobal("expected an object with the one field [%s] but found [%s] instead", key, value)
		}
		value = value.members[0].value
	}
	return parse(value)
}

func parseServiceAccountCategory(value jsonValue) (parsed *serviceAccountCategory, err error) {
	if value.kind == kindObject && len(value.members) == 0 {
		return parsed, nil
	}
	manage, _ := value.member("manage")
	parsed = &serviceAccountCategory{}
	parsed.Manage.Names, parsed.Manage.Roles = stringsAt(manage, "names"), stringsAt(manage, "roles")
	hasOnlyItsKeys := len(value.members) == 1 && len(manage.members) == 2
	if !hasOnlyItsKeys || len(parsed.Manage.Names) == 0 || parsed.Manage.Roles == nil {
		return nil, malformedGlobal("expected [manage] with [names] and [roles] but found [%s] instead", value)
	}
	return parsed, nil
}

func parseApplicationList(value jsonValue) (*applicationList, error) {
	applications, err := value.strings()
	if err != nil {
		return nil, malformedGlobal("[applications] must be an array of strings")
	}
	return &applicationList{Applications: distinct(applications)}, nil
}

func (d *dialect) parseIndexGrantList(value jsonValue) (*indexGrantList, error) {
	grants, err := parseGrants(value, d.checkManagedIndexPrivilege)
	return &indexGrantList{Indices: grants}, err
}

func parseGrants(value jsonValue, checkPrivilege func(string) error) ([]namedGrant, error) {
	if value.kind != kindArray {
		return nil, malformedGlobal("expected an array but found [%s] instead", value.kind)
	}
	return parseEach(value.items, func(item jsonValue) (namedGrant, error) {
		grant := namedGrant{Names: stringsAt(item, "names"), Privileges: stringsAt(item, "privileges")}
		if len(item.members) != 2 || len(grant.Names) == 0 || len(grant.Privileges) == 0 {
			return grant, malformedGlobal(malformedGrant, item)
		}
		for _, privilege := range grant.Privileges {
			if err := checkPrivilege(privilege); err != nil {
				return grant, err
			}
		}
		return grant, nil
	})
}

// stringsAt returns nil unless the object has an array of strings under key.
func stringsAt(object jsonValue, key string) []string {
	value, _ := object.member(key)
	texts, err := value.strings()
	if err != nil {
		return nil
	}
	return texts
}

func (d *dialect) checkManagedIndexPrivilege(privilege string) error {
	if !d.has(globalRolePrivilegeCheck) {
		return nil
	}
	if isFailureStorePrivilege(privilege) {
		return illegalArgument("failure store privileges are not supported as targets, found [%s]", privilege)
	}
	return d.privileges.checkIndex(privilege)
}

func checkDataSourcePrivilege(privilege string) error {
	if !slices.Contains(dataSourcePrivileges, strings.ToLower(privilege)) {
		return illegalArgument("unsupported datasource privilege [%s]", privilege)
	}
	return nil
}
