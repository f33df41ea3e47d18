// Package tether runs a program so that neither it, nor its children, nor its temporary
// folder outlive this process, even when this process is killed.
package tether

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
)

// A killed process cannot tidy up, but its pipes close. So a shell waits for that, and tidies up.
const janitorScript = `
read -r group && { read -r _; kill -s KILL -- "-$group"; }
rm -rf "$1" || { sleep 1; rm -rf "$1"; }`

// Tether holds one temporary folder and one program.
type Tether struct {
	Dir string

	janitor  *exec.Cmd
	lifeline io.WriteCloser
	closing  sync.Once
}

// New makes the folder.
func New() (*Tether, error) {
	dir, err := os.MkdirTemp("", "esroles")
	if err != nil {
		return nil, err
	}
	t := &Tether{Dir: dir, janitor: exec.Command("sh", "-c", janitorScript, "janitor", dir)}
	if t.lifeline, err = t.janitor.StdinPipe(); err == nil {
		err = startInOwnGroup(t.janitor)
	}
	if err != nil {
		return nil, errors.Join(err, os.Remove(dir))
	}
	return t, nil
}

// Start starts the program in a process group of its own, so it cannot read from the terminal.
// Call Close soon after it ends, before the system can give the group's ID to another.
func (t *Tether) Start(program *exec.Cmd) error {
	if err := startInOwnGroup(program); err != nil {
		return err
	}
	_, err := fmt.Fprintln(t.lifeline, program.Process.Pid)
	return err
}

// Close kills what still runs, and removes the folder. It may be called more than once.
func (t *Tether) Close() {
	t.closing.Do(func() {
		_ = t.lifeline.Close()
		_ = t.janitor.Wait()
	})
}
