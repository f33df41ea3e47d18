package audit_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

func TestAdministratorHasOneLineAfterTheDirectWays(t *testing.T) {
	s := newSample(t)
	s.addRole("admin", `{"cluster":["manage","manage_service_account"]}`)
	s.addRole("security", `{"cluster":["manage_security"]}`)
	s.addUser("ann", "admin", "filtered")
	s.addUser("bob", "admin", "filtered", "security")
	wantWays(t, s.ask().Users,
		"ann: read on pay, filtered, by role filtered",
		"ann: gets there indirectly, with cluster privilege manage, manage_service_account: it can restore a snapshot "+
			"under a name that it reads, or make a token for a service account, by roles admin and filtered together",
		"bob: read on pay, filtered, by role filtered",
		"bob: can grant itself anything, with cluster privilege manage_security, by role security")
}

func TestTokenCountsUnlessNoServiceAccountGetsThere(t *testing.T) {
	for reads, want := range map[string]int{"": 1, "pay": 1, "logs-*": 0} {
		s := newSample(t)
		s.addRole("tokens", `{"cluster":["manage_service_account"]}`)
		if reads != "" {
			s.ServiceAccounts = map[string]role.Role{"elastic/fleet-server": sketch.Body(on(reads, "read", ""))}
		}
		if got := s.ask().Roles["tokens"]; len(got) != want {
			t.Errorf("with an account that reads %q: %q", reads, got)
		}
	}
}

func TestImpliedReads(t *testing.T) {
	inKibana := func(privilege string) string {
		return `{"applications":[{"application":"kibana-.kibana","privileges":["` + privilege + `"],"resources":["*"]}]}`
	}
	s := newSample(t)
	for _, name := range []string{"cases", "maps", "planned"} {
		s.addRole(name, inKibana("feature_"+name+".read"))
		s.addUser(name, name)
	}
	s.addUser("ann", "cases")
	s.addKey("cases", "")
	implying := s.Roles["cases"].Body
	implying.Indices = sketch.Body(on("pay", "read", teamA)).Indices
	s.ImpliedReads = []role.Role{implying, s.Roles["maps"].Body}

	answer := s.ask()
	wantWays(t, answer.Users, "ann: read on pay, filtered, by role cases", "cases: read on pay, filtered, by role cases",
		"planned: read on pay, unfiltered, by role planned")
	wantWays(t, answer.Keys, `k: read on pay, filtered, by role cases, with key "ci" of ann`)
}

func TestRunAsOfAKeyIsABlindSpotOnlyIfTheKeyMayUseIt(t *testing.T) {
	for _, test := range []struct {
		copied, descriptors string
		want                bool
	}{
		{"as_anyone", "", true}, {"as_anyone reader", "as_anyone", true},
		{"as_anyone", "monitor", false}, {"as_anyone reader", "", false}, {"as_ann", "as_anyone", false},
	} {
		s := newSample(t)
		s.addUser("ann", "reader")
		s.addKey(test.copied, test.descriptors)
		if spots := fmt.Sprint(s.ask().BlindSpots); strings.Contains(spots, "run_as") != test.want {
			t.Errorf("%+v: %s", test, spots)
		}
	}
}
