//go:build unix

package tether

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"testing"
)

func TestCloseKillsChildrenAndRemovesTheFolder(t *testing.T) {
	tether, err := New()
	if err != nil {
		t.Fatal(err)
	}
	defer tether.Close()
	program := exec.Command("sh", "-c", "(echo started; sleep 30; echo survived) & wait")
	pipe, err := program.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := tether.Start(program); err != nil {
		t.Fatal(err)
	}
	output := bufio.NewReader(pipe)
	if _, err := output.ReadString('\n'); err != nil {
		t.Fatal(err)
	}

	tether.Close()
	if rest, _ := io.ReadAll(output); len(rest) > 0 {
		t.Errorf("the child wrote %q", rest)
	}
	if program.Wait() == nil {
		t.Error("the program was not killed")
	}
	if _, err := os.Stat(tether.Dir); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the folder is left: %v", err)
	}
}
