package simulator_test

import (
	"errors"
	"testing"

	"terraform-provider-esroles/internal/simulator"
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
