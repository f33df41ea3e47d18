package acceptance

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/workspace"
)

var (
	checkout     = filepath.Join("..", "..", "..")
	fencedBlocks = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
)

type codeBlock struct{ language, text string }

func codeBlocksOf(t *testing.T, guide string) (blocks []codeBlock) {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(checkout, "docs", "guides", guide))
	check(t, err)
	for _, match := range fencedBlocks.FindAllStringSubmatch(string(page), -1) {
		blocks = append(blocks, codeBlock{language: match[1], text: match[2]})
	}
	return blocks
}

// TestGettingStarted does what every code block of the page says:
//
//   - sh is run;
//   - terraform is saved as the file that its first line names;
//   - diff is applied to main.tf;
//   - text is what the sh before it must print, where ... skips some output.
func TestGettingStarted(t *testing.T) {
	if *realCluster || chosenProfile() != defaultProfile {
		t.Skip("the page starts a simulator of its own, with the default profile")
	}
	for _, tool := range []string{"make", "curl"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("the page needs %s", tool)
		}
	}
	t.Parallel()
	r := &pageReader{t: t, home: t.TempDir(), folder: workspace.Workspace{Dir: t.TempDir()}}
	blocks := codeBlocksOf(t, "getting-started.md")
	for i, block := range blocks {
		switch block.language {
		case "sh":
			showsError := i+1 < len(blocks) && strings.HasPrefix(blocks[i+1].text, "Error:")
			r.enter(block.text, showsError)
		case "terraform":
			firstLine, _, _ := strings.Cut(block.text, "\n")
			check(t, r.folder.Write(strings.TrimPrefix(firstLine, "# "), block.text))
		case "diff":
			r.edit("main.tf", block.text)
		case "text":
			r.wantPrinted(block.text)
		default:
			t.Fatalf("a block in the language %q cannot be tested:\n%s", block.language, block.text)
		}
	}
	r.enter("terraform plan -detailed-exitcode", false)
}

// pageReader is someone who follows the page, with a home and a folder of their own.
type pageReader struct {
	t       *testing.T
	home    string
	folder  workspace.Workspace
	pageURL string // of the simulator, as the page has it
	realURL string
	exports string // the commands that have set variables
	printed string // by the last commands
}

func (r *pageReader) enter(commands string, wantError bool) {
	r.t.Helper()
	switch {
	case strings.HasPrefix(commands, "make "):
		r.runShell(checkout, commands, wantError)
	case strings.HasPrefix(commands, "go run "):
		r.startSimulator(strings.Fields(commands)[2:])
	case strings.HasPrefix(commands, "export "):
		r.export(commands)
	default:
		r.runShell(r.folder.Dir, r.exports+commands, wantError)
	}
}

// Only the CLI gets the reader's home, since Go needs the caches in the real one.
const terraformOfReader = `terraform() { echo yes | HOME="$READER_HOME" "$CLI" "$@"; }` + "\n"

func (r *pageReader) runShell(dir, commands string, wantError bool) {
	r.t.Helper()
	shell := exec.Command("sh", "-ec", terraformOfReader+commands)
	shell.Dir = dir
	shell.Env = append(os.Environ(), "CLI="+cli, "READER_HOME="+r.home, "no_proxy=127.0.0.1",
		"TF_CLI_ARGS=-no-color", "TF_INPUT=1", "TF_DATA_DIR=.terraform",
		"PLUGIN_DIR="+filepath.Join(r.home, ".terraform.d", "plugins"),
		"MAKEFLAGS=BUILD="+filepath.Join(r.home, "build"))
	output, err := shell.CombinedOutput()
	r.printed = string(output)
	if failed := err != nil; failed != wantError {
		r.t.Fatalf("%s\nended with the error %v:\n%s", commands, err, output)
	}
}

// startSimulator builds first, as killing `go run` would leave the program running. It takes a free port.
func (r *pageReader) startSimulator(packageAndFlags []string) {
	r.t.Helper()
	flags := slices.Clone(packageAndFlags[1:])
	addressAt := slices.Index(flags, "-listen") + 1
	r.pageURL = "http://" + flags[addressAt]
	flags[addressAt] = "127.0.0.1:0"

	r.runShell(checkout, `go build -o "$READER_HOME/simulator" `+packageAndFlags[0], false)
	server := exec.CommandContext(r.t.Context(), filepath.Join(r.home, "simulator"), flags...)
	stdout, err := server.StdoutPipe()
	check(r.t, err)
	check(r.t, server.Start())
	r.t.Cleanup(func() { _ = server.Wait() })
	realURL, err := bufio.NewReader(stdout).ReadString('\n')
	check(r.t, err)
	r.realURL = strings.TrimSpace(realURL)
}

func (r *pageReader) export(commands string) {
	r.t.Helper()
	if r.pageURL == "" || !strings.Contains(commands, r.pageURL+"\n") {
		r.t.Fatalf("the page starts the simulator at %q, but connects with\n%s", r.pageURL, commands)
	}
	r.exports = strings.ReplaceAll(commands, r.pageURL, r.realURL)
}

func (r *pageReader) edit(name, diff string) {
	r.t.Helper()
	var before, after string
	for line := range strings.Lines(diff) {
		if line[0] != '+' {
			before += line[1:]
		}
		if line[0] != '-' {
			after += line[1:]
		}
	}
	content, err := os.ReadFile(filepath.Join(r.folder.Dir, name))
	check(r.t, err)
	if strings.Count(string(content), before) != 1 {
		r.t.Fatalf("%s does not have exactly one %q:\n%s", name, before, content)
	}
	check(r.t, r.folder.Write(name, strings.Replace(string(content), before, after, 1)))
}

func (r *pageReader) wantPrinted(excerpts string) {
	r.t.Helper()
	for excerpt := range strings.SplitSeq(excerpts, "\n...\n") {
		if !strings.Contains(unwrap(r.printed), unwrap(excerpt)) {
			r.t.Fatalf("the page shows\n%s\nbut the commands printed\n%s", excerpt, r.printed)
		}
	}
}
