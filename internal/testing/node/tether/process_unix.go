//go:build unix

package tether

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
)

const nobody = 65534

func startInOwnGroup(program *exec.Cmd) error {
	if program.SysProcAttr == nil {
		program.SysProcAttr = &syscall.SysProcAttr{}
	}
	program.SysProcAttr.Setpgid = true
	return program.Start()
}

// Signal sends a signal to a started program and its children.
func Signal(program *exec.Cmd, signal syscall.Signal) error {
	return syscall.Kill(-program.Process.Pid, signal)
}

// Pause freezes a started program and its children until Resume.
func Pause(program *exec.Cmd) error { return Signal(program, syscall.SIGSTOP) }

func Resume(program *exec.Cmd) error { return Signal(program, syscall.SIGCONT) }

// DropRoot gives the folder and the program to the user nobody, if this process is root's.
func (t *Tether) DropRoot(program *exec.Cmd) error {
	if os.Geteuid() != 0 {
		return nil
	}
	program.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	return filepath.WalkDir(t.Dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		return os.Lchown(path, nobody, nobody)
	})
}
