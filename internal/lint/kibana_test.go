package lint

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

// withApplications takes entries as "application|privileges|resources", with commas inside the lists and ? for unknown.
func withApplications(entries ...string) string {
	var written []string
	list := func(items string) string {
		return jsontree.ArrayOf(strings.Split(items, ","), jsontree.NewString).String()
	}
	for _, entry := range entries {
		parts := strings.Split(strings.NewReplacer("K", role.KibanaApplication, "?", "").Replace(entry), "|")
		written = append(written,
			fmt.Sprintf(`{"application":%q,"privileges":%s,"resources":%s}`, parts[0], list(parts[1]), list(parts[2])))
	}
	return `{"applications":[` + strings.Join(written, ",") + `]}`
}

func TestShapesThatKibanaRejects(t *testing.T) {
	const privilege, resource = "applications[0].privileges[0]: ", "applications[0].resources[0]: "
	with := withApplications
	wantOne(t, func(r role.Role) diag.Problems { return likelyMistakes(withBlanksUnknown(r)) }, map[string]string{
		with("kibana-*|read|*"):                  privilege + `"read" is not a reserved privilege`,
		with("*|write|*"):                        privilege + `"write" is not a reserved privilege`,
		with("K|reserved_ml_user|*"):             privilege + `"reserved_ml_user" is a reserved privilege`,
		with("kibana-*|reserved_a|space:a"):      privilege + `"reserved_a" is for all spaces`,
		with("K|*|space:a"):                      privilege + `"*" is for all spaces`,
		with("*|*|orders"):                       privilege + `"*" is for all spaces`,
		with("K|feature_a.b;|*"):                 privilege + `"feature_a.b;" is not of a form`,
		with("K|feature_a.b.c|*"):                privilege + `"feature_a.b.c" is not of a form`,
		with("K|feature_a.*|*"):                  privilege + `"feature_a.*" grants nothing`,
		with("K|read,feature_a.all|*"):           `applications[0].privileges: "read" is a base privilege`,
		with("K|all|*,space:a"):                  resource + `"*" stands beside another`,
		with("K|space_all|space:Sales"):          resource + `"space:Sales" matches no space`,
		with("K|space_all|space:"):               resource + `"space:" matches no space`,
		with("K|read|*", "K|feature_a.all|*"):    `applications[1].resources[0]: "*" is also in applications[0]`,
		with("K|read|*", "K|read,read|*"):        "",
		with("K|space_all|space:a,space:a"):      "",
		with("K|all|*", "kibana-b|read|*"):       "",
		with("K|all|*", "kibana-*|reserved_a|*"): "",
		with("K|read|*", "K|space_all|space:a"):  "",
		with("K|feature_aB-1.c_d,api:a/*|*"):     "",
		with("*|*|*", "shop|all|a,*"):            "",

		with("K|all|?"): "", with("K|all,?|*,?"): "", with("K|read|*", "K|?|*"): "", with("?|reserved_a|a"): "",
		with("K|space_all|?", "K|space_read|?"): "",
	})
}

func TestUnregistered(t *testing.T) {
	registered := map[string][]string{role.KibanaApplication: {"feature_advancedSettings.all", "feature_ml.read", "reserved_ml_user"}}
	const lacks = "applications[0].privileges[0]: Kibana has not registered "
	with := withApplications
	wantOne(t, func(r role.Role) diag.Problems {
		return Server{Kibana: registered}.Unregistered(map[string]role.Role{"a": r})["a"]
	}, map[string]string{
		with("K|feature_advancedsetings.all|*"): lacks + `"feature_advancedsetings.all" on this cluster, so it grants ` +
			`nothing. Did you mean "feature_advancedSettings.all"?`,
		with("K|feature_apm2.read|*"):      lacks + `"feature_apm2.read" on this cluster, so it grants nothing. GET`,
		with("kibana-*|reserved_ml_usr|*"): lacks,

		with("K|feature_ml.read,api:a,?,malformed|*", "kibana-b|feature_a.b|*", "shop|feature_a.b|*"): "",
	})
}
