package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Each folder in testdata/state holds a configuration and the state that a released
// format gave it. These never change: every later release must open them whole.
func newReleasedProject(t *testing.T, format string) *project {
	p := newWholeCluster(t).needs(documentSecurity, stackFeatures, featuresOf815).newProject()
	check(t, os.CopyFS(p.workspace.Dir, os.DirFS(filepath.Join("testdata", "state", format))))

	// A first apply gives the server the roles. The released state then takes the place of its state.
	p.run(0, "apply -auto-approve")
	inProject := func(name string) string { return filepath.Join(p.workspace.Dir, name) }
	check(t, os.Rename(inProject("state.json"), inProject("terraform.tfstate")))
	p.forgetRequests()
	return p
}

func TestReleasedStateOpens(t *testing.T) {
	formats, err := os.ReadDir(filepath.Join("testdata", "state"))
	check(t, err)
	for _, format := range formats {
		t.Run(format.Name(), func(t *testing.T) {
			p := newReleasedProject(t, format.Name())
			p.run(0, "plan -detailed-exitcode -refresh=false")
			p.run(0, "plan -detailed-exitcode -refresh-only")
			p.apply()
			p.wantWrites()

			p.put("block", `{"cluster":["all"]}`)
			p.apply()
			if strings.Contains(string(p.nativeRoles()["block"]), `"all"`) {
				t.Error("the drift was not repaired")
			}
		})
	}
}

// Only its private data says that the role drifted once had monitor.
func TestReleasedPrivateDataStillAllowsRestoring(t *testing.T) {
	p := newReleasedProject(t, "v0-gate")
	p.replace("main.tf", `drifted = "{}"`, `drifted = jsonencode({ cluster = ["monitor"] })`)
	p.replace("main.tf", `allow_widening  = { "*"`, `allow_widening  = { "block"`)
	p.replace("main.tf", `allow_restoring = ["block"]`, `allow_restoring = ["drifted"]`)
	p.apply()
	p.wantWrites("POST drifted")
}
