//go:build !unix

package tether

import (
	"errors"
	"os/exec"
	"syscall"
)

var errNotUnix = errors.New("this needs Linux or macOS; on Windows, use WSL")

func startInOwnGroup(*exec.Cmd) error { return errNotUnix }

func Signal(*exec.Cmd, syscall.Signal) error { return errNotUnix }

func Pause(*exec.Cmd) error { return errNotUnix }

func Resume(*exec.Cmd) error { return errNotUnix }

func (t *Tether) DropRoot(*exec.Cmd) error { return errNotUnix }
