package elastic

import (
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

// holdingOnly makes every request come from an account with these privileges.
func holdingOnly(sim *proxy.Simulated, privileges ...string) http.Handler {
	sim.AddAccount(simulator.Account{Username: "limited", Password: "secret", Privileges: privileges})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.SetBasicAuth("limited", "secret")
		sim.ServeHTTP(w, r)
	})
}

func wantUnavailable(t *testing.T, err error, remedy string) {
	t.Helper()
	if !IsUnavailableToCaller(err) {
		t.Fatalf("got %v, want a refusal", err)
	}
	wantExplained(t, err, remedy)
}

func TestUsers(t *testing.T) {
	sim := proxy.Simulate(simulator.Config{
		AnonymousRoles: []string{"guest"}, Accounts: []simulator.Account{{Username: "ann", Roles: []string{"a"}}},
	})
	users, err := connect(t, sim).VisibleUsers(t.Context())
	if err != nil || len(users) != len(builtInNames)+2 {
		t.Fatalf("got %v, %v", users, err)
	}
	want := []User{
		{Name: "_anonymous", Roles: []string{"guest"}, IsAnonymous: true, IsBuiltIn: true},
		{Name: "ann", Roles: []string{"a"}},
		{Name: "apm_system", Roles: []string{"apm_system"}, IsBuiltIn: true},
	}
	if diff := cmp.Diff(want, users[:3]); diff != "" {
		t.Error(diff)
	}
	_, err = connect(t, holdingOnly(sim, "monitor")).VisibleUsers(t.Context())
	wantUnavailable(t, err, "read_security")
	_, err = connect(t, holding(t, "serverless")).VisibleUsers(t.Context())
	wantUnavailable(t, err, "Serverless has no API for users")
}

func TestAPIKeysAreCompleteAndShareTheirRoles(t *testing.T) {
	sim := holding(t, "serverless", "a", "b")
	add := func(key simulator.APIKey) string {
		id, err := sim.AddAPIKey(key)
		if err != nil {
			t.Fatal(err)
		}
		return id
	}
	add(simulator.APIKey{Name: "expired", Expiration: time.Now().Add(-time.Hour)})
	var want []string
	for i := range 2*keysPerPage + 1 { // many have the same millisecond
		want = append(want, add(simulator.APIKey{Name: fmt.Sprint(i), Owner: "ann", Roles: []string{"a", "gone"}}))
	}
	want = append(want, add(simulator.APIKey{Realm: "saml", Descriptors: `{"own":{"cluster":["monitor"]}}`}))

	keys, err := connect(t, sim).VisibleAPIKeys(t.Context())
	if err != nil || !slices.EqualFunc(keys, want, func(key APIKey, id string) bool { return key.ID == id }) {
		t.Fatalf("got %d keys of %d, %v", len(keys), len(want), err)
	}
	first, second, last := keys[0], keys[1], keys[len(keys)-1]
	isShared := reflect.ValueOf(first.LimitedBy).Pointer() == reflect.ValueOf(second.LimitedBy).Pointer()
	if !isShared || len(first.LimitedBy) != 1 || !first.IsOwnerNative || first.LimitedByKey != second.LimitedByKey {
		t.Errorf("got %+v and %+v", first, second)
	}
	if last.LimitedBy == nil || last.IsOwnerNative || len(last.Descriptors["own"].Cluster) != 1 ||
		last.LimitedByKey == first.LimitedByKey || last.DescriptorsKey == first.DescriptorsKey {
		t.Errorf("got %+v", last)
	}
}

func TestCrossClusterKeyHasNoCopyOfRoles(t *testing.T) {
	const page = `{"total":1,"count":1,"api_keys":[{"id":"1","role_descriptors":{"r":{"cluster":["monitor"],` +
		`"transient_metadata":{"enabled":true},"restriction":{"workflows":["w"]}}}}]}`
	keys, err := answeringAlways(t, http.StatusOK, page).VisibleAPIKeys(t.Context())
	if err != nil || len(keys) != 1 || keys[0].LimitedBy != nil || len(keys[0].Descriptors["r"].Cluster) != 1 {
		t.Errorf("got %+v, %v", keys, err)
	}
}

func TestPartOfTheKeysIsAnError(t *testing.T) {
	_, err := connect(t, holdingOnly(proxy.Simulate(simulator.Config{}), "manage_own_api_key")).ConfirmAPIKeys(t.Context(), nil)
	wantUnavailable(t, err, "read_security")

	sim := proxy.Simulate(simulator.Config{})
	sim.SetRecovered(false)
	_, err = connect(t, sim).ConfirmAPIKeys(t.Context(), nil)
	wantNotRecovered(t, "keys", err)
}

func TestIndexNames(t *testing.T) {
	const older, newer = ".ds-logs-2099.01.01-000001", ".ds-logs-2099.01.01-000002"
	want := []indexname.Name{
		{Name: older, Kind: indexname.BackingIndex, Indices: []string{older}},
		{Name: newer, Kind: indexname.BackingIndex, Indices: []string{newer}},
		{Name: "all-logs", Kind: indexname.Alias, Indices: []string{older, newer}},
		{Name: "comp", Kind: indexname.Alias, Indices: []string{"pay-1", "pay-2"}},
		{Name: "logs", Kind: indexname.DataStream, Indices: []string{older, newer}},
		{Name: "pay-1", Kind: indexname.Index, Indices: []string{"pay-1"}},
		{Name: "pay-2", Kind: indexname.Index, Indices: []string{"pay-2"}},
	}
	for _, test := range []struct {
		profile, privilege string
		isEnough           bool
	}{
		{"8.19", "monitor", true}, {"8.19", "view_index_metadata", true}, {"8.19", "manage_security", false},
		{"serverless", "view_index_metadata", true}, {"serverless", "monitor", false},
	} {
		sim := holding(t, test.profile)
		sim.AddIndex("pay-1", "comp")
		sim.AddIndex("pay-2", "comp")
		sim.AddDataStream("logs", 2, "all-logs")
		got, err := connect(t, holdingOnly(sim, test.privilege)).IndexNames(t.Context())
		if !test.isEnough {
			wantUnavailable(t, err, "monitor, or view_index_metadata")
		} else if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%v: %v\n%s", test, err, diff)
		}
	}
}
