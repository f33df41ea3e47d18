package elastic

import (
	"net/http"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

// answering makes a path give a body, for some requests after the first few.
func answering(path string, skip, times int, body string) proxy.Fault {
	return proxy.Fault{
		Match: func(request proxy.Request) bool { return request.Path == path },
		Skip:  skip, Times: times, Effect: proxy.RawAnswer(http.StatusOK, "application/json", body),
	}
}

func confirmedUsers(t *testing.T, sim *proxy.Simulated) ([]User, error) {
	client := connect(t, sim)
	users, err := client.VisibleUsers(t.Context())
	if err != nil {
		return nil, err
	}
	return client.ConfirmUsers(t.Context(), users)
}

func TestUsersAreWholeOrAnError(t *testing.T) {
	const foreign, onlyAnn = "not Elasticsearch's", `{"ann":{"roles":[],"enabled":true}}`
	tests := map[string]struct {
		fault     proxy.Fault
		wantError string
	}{
		"a search that fails once":   {answering(usersPath, 0, 1, onlyAnn), ""},
		"an unrecovered count":       {answering(queryUsersPath, 0, 2, `{"total":0}`), ""},
		"an unreadable user":         {answering(usersPath, 0, 0, onlyAnn), "counts 2 but shows only 1"},
		"a user without roles":       {answering(usersPath, 0, 1, `{"ann":{"enabled":true}}`), foreign},
		"a user without enabled":     {answering(usersPath, 0, 1, `{"ann":{"roles":[]}}`), foreign},
		"a proxy's {} for the list":  {answering(usersPath, 0, 0, `{}`), foreign},
		"a proxy's {} for the count": {answering(queryUsersPath, 0, 0, `{}`), foreign},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			sim := proxy.Simulate(simulator.Config{Accounts: []simulator.Account{{Username: "ann"}, {Username: "bob"}}})
			sim.Inject(test.fault)
			users, err := confirmedUsers(t, sim)
			if test.wantError != "" {
				wantExplained(t, err, test.wantError)
			} else if err != nil || len(users) != len(builtInNames)+2 {
				t.Errorf("got %v, %v", users, err)
			}
		})
	}
}

func TestNoUsersIsBelievedOnlyOnceConfirmed(t *testing.T) {
	sim := holding(t, "9.5", "a")
	if users, err := confirmedUsers(t, sim); err != nil || len(users) != len(builtInNames) {
		t.Errorf("got %v, %v", users, err)
	}

	sim.SetRecovered(false)
	_, err := confirmedUsers(t, sim)
	wantNotRecovered(t, "an unrecovered node", err)

	sim.Inject(proxy.Fault{Match: asksForSettings, Effect: proxy.RawAnswer(http.StatusForbidden, "text/plain", "no")})
	_, err = confirmedUsers(t, sim)
	wantExplained(t, err, "pass that call on")
}
