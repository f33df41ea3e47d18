package acceptance

import (
	"os"
	"path/filepath"
	"testing"
)

// Each folder in testdata/state holds a configuration and the state that a released
// format gave it. These never change: every later release must open them whole.
func TestReleasedStateOpens(t *testing.T) {
	formats, err := os.ReadDir(filepath.Join("testdata", "state"))
	check(t, err)
	for _, format := range formats {
		t.Run(format.Name(), func(t *testing.T) {
			p := newProfileCluster(t, defaultProfile).newProject()
			check(t, os.CopyFS(p.workspace.Dir, os.DirFS(filepath.Join("testdata", "state", format.Name()))))
			p.run(0, "plan -detailed-exitcode -refresh=false -state=state.json")
		})
	}
}
