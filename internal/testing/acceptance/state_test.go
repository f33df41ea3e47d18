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
	isLong(t)
	formats, err := os.ReadDir(filepath.Join("testdata", "state"))
	check(t, err)
	for _, format := range formats {
		if strings.HasPrefix(format.Name(), "v0-mappings") || format.Name() == releasedWithCluster {
			continue // it has a test of its own
		}
		t.Run(format.Name(), func(t *testing.T) {
			p := newReleasedProject(t, format.Name())
			if hasCopiedRevocation := format.Name() == "v0-gate"; hasCopiedRevocation {
				p.run(2, "plan -detailed-exitcode -refresh=false", "`drifted`: lost cluster privilege monitor")
			} else {
				p.run(0, "plan -detailed-exitcode -refresh=false")
			}
			// A refresh rewrites private data that describes another server than this one.
			if describesLapsedLicence := format.Name() == "v0-owner"; !describesLapsedLicence {
				p.run(0, "plan -detailed-exitcode -refresh-only")
			}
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

// Only its private data says that INC-1 was applied, and that the update under INC-2 failed to write its role.
// The codes are spelled out because users keep theirs: the same change must go on giving the same code.
func TestReleasedPrivateDataStillKnowsItsCodes(t *testing.T) {
	p := newReleasedProject(t, "v0-approve-once")
	const widened = `jsonencode({ cluster = ["manage_ilm"] })`
	p.replace("main.tf", `unfinished = "{}"`, `unfinished = `+widened)
	p.replace("main.tf", `"INC-1"`, `"INC-2" = "5yexl267ecwyx6chbkkze53m2b"`+"\n"+`"INC-1"`)
	p.run(0, "apply -auto-approve", "Approved once, for")
	p.wantWrites("POST unfinished")

	p.replace("main.tf", `on_call    = "{}"`, `on_call = `+widened)
	p.refused("on_call: gains cluster privilege manage_ilm", `"REASON" = "pzwj63wkj3r6fnl2evaorx6ebn"`)
}

// Only its private data says that another owner has taken one role, and that another role has no mark.
// The licence had disabled both, which is how a state comes to hold them with nothing to apply.
func TestReleasedPrivateDataStillKnowsItsOwners(t *testing.T) {
	p := newReleasedProject(t, "v0-owner")
	p.replace("main.tf", `taken    = local.filtered`, ``)
	p.run(0, "plan -refresh=false", `-> "released"`, "`taken` belongs to the owner `teams`",
		"Cannot change the owner of 1 role", `marked as they are: "unmarked"`)
}

const releasedWithCluster = "v0-cluster"

// Only its private data says which cluster it is from, that an apply could not clear the caches, and that a role is gone.
func TestReleasedPrivateDataStillKnowsItsCluster(t *testing.T) {
	p := newReleasedProject(t, releasedWithCluster)
	p.run(2, "plan -detailed-exitcode -refresh=false", "`gone` is gone")
	p.run(1, "plan -destroy", `last applied to the cluster with the UUID "released-uuid"`)
	p.run(0, applyNow)
	p.wantCachesCleared("role/*")
	p.wantWrites()
}
