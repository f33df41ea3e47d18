package simulator_test

import (
	"errors"
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

func TestPutAndDeleteKeepTheRules(t *testing.T) {
	c := startWith(t)
	err := c.Put("viewer", `{}`)
	if refusal, ok := errors.AsType[*simulator.Error](err); !ok || refusal.Status != 400 {
		t.Errorf("Put of a reserved name = %v, want a 400", err)
	}
	c.Delete("viewer")
	c.get(rolesPath+"/viewer").wantFragment(200, "_reserved")
}

func TestBodyOverTheLimitIsRefused(t *testing.T) {
	c := start(t, simulator.Config{MaxBodyBytes: 4})
	c.do("PUT", rolesPath+"/fits", `{  }`).wantStatus(200)
	c.do("PUT", rolesPath+"/spills", `{   }`).wantStatus(413)
	c.wantStored("fits")
}

func TestNewRefusesAVersionThatIsNotSimulated(t *testing.T) {
	defer func() { wantEqual(t, recover(), `simulator: version "8.17.0" is not simulated`) }()
	simulator.New(simulator.Config{Profile: simulator.Profile{Version: "8.17.0"}})
}
