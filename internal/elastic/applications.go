package elastic

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/lists"
)

// onlyNames leaves out the actions, of which Kibana has megabytes. Unlike
// *.*.name, it does not depend on how the server treats the dots in a key.
const onlyNames = "?filter_path=**.name"

type storedPrivilege struct {
	Name    string   `json:"name"`
	Actions []string `json:"actions"`
}

// ApplicationActions gives the stored actions of the named privileges of one application. A name that is not
// defined is absent. So is every name on an unrecovered node: absence does not prove that a name grants nothing.
func (c *Client) ApplicationActions(
	ctx context.Context, application string, names []string,
) (map[string][]string, error) {
	path, err := applicationPath(application)
	if err != nil {
		return nil, err
	}
	// No privilege has an empty name or one with a comma, and in a path it would ask for others.
	isAskable := func(name string) bool { return name != "" && !strings.Contains(name, ",") }
	actions := map[string][]string{}
	for _, chunk := range c.fitUnder(path, lists.Filter(lists.SortedSet(names), isAskable)) {
		stored, reply, err := c.getPrivileges(ctx, application, pathUnder(path, chunk))
		if err != nil {
			return nil, err
		}
		for name, privilege := range stored {
			if privilege.Actions == nil || !slices.Contains(chunk, name) {
				return nil, reply.Unexpected()
			}
			actions[name] = privilege.Actions
		}
	}
	return actions, nil
}

// ApplicationPrivilegeNames gives the names that one application has defined, sorted. An unrecovered node gives none.
func (c *Client) ApplicationPrivilegeNames(ctx context.Context, application string) ([]string, error) {
	path, err := applicationPath(application)
	if err != nil {
		return nil, err
	}
	stored, _, err := c.getPrivileges(ctx, application, path+onlyNames)
	return lists.SortedKeys(stored), err
}

// applicationPath refuses what the server would read as several applications.
func applicationPath(application string) (string, error) {
	if application == "" || strings.Contains(application, "*") {
		return "", fmt.Errorf("cannot read the privileges of %q, which is not the name of one application",
			diag.Excerpt(application, 100))
	}
	return "/_security/privilege/" + escapeName(application), nil
}

func (c *Client) getPrivileges(
	ctx context.Context, application, path string,
) (map[string]storedPrivilege, transport.Answer, error) {
	byApplication, reply, err := call[map[string]map[string]storedPrivilege](ctx, c, http.MethodGet, path, nil)
	if reply.IsEmptyObject() && (err == nil || reply.Status == http.StatusNotFound) {
		return nil, reply, c.checkGenuine(ctx, reply)
	}
	if err != nil {
		return nil, reply, err
	}
	stored := byApplication[application]
	if len(stored) == 0 || len(byApplication) > 1 {
		return nil, reply, reply.Unexpected()
	}
	for name, privilege := range stored {
		if privilege.Name != name {
			return nil, reply, reply.Unexpected()
		}
	}
	return stored, reply, nil
}
