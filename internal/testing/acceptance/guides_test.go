package acceptance

import (
	"bufio"
	"cmp"
	"net/http"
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

// taskGuides are in the order of the manual. Each goes on in the folder of the first.
var taskGuides = strings.Fields(`
	getting-started adopt pull-requests self-service emergency temporary-access why-403 audit drift`)

// TestGuides does what the code blocks of the guides say:
//
//   - sh is run;
//   - terraform is saved as the file that its first line names;
//   - diff is applied to the last file that has its lines;
//   - text is what the sh before it must print, where ... skips some output.
//
// On a real node, that takes the place of the simulator, as the first guide allows.
func TestGuides(t *testing.T) {
	r := &pageReader{t: t, home: t.TempDir(), folder: workspace.Workspace{Dir: t.TempDir()}}
	if *realCluster {
		c := newWholeCluster(t)
		r.exports = "export ELASTICSEARCH_ENDPOINTS=" + c.url + "\n"
		t.Cleanup(func() { c.send(http.MethodDelete, "/_security/user/shipper", "") })
	} else if t.Parallel(); chosenProfile() != defaultProfile {
		t.Skip("the guide starts a simulator of its own, with the default profile")
	}
	for _, tool := range []string{"make", "curl"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("the guides need %s", tool)
		}
	}
	for _, guide := range taskGuides {
		r.follow(codeBlocksOf(t, guide+".md"))
	}
	// The audit's output was read before the last stray was deleted.
	r.enter("terraform apply && terraform plan -detailed-exitcode", false)
}

func (r *pageReader) follow(blocks []codeBlock) {
	r.t.Helper()
	for i, block := range blocks {
		switch block.language {
		case "sh":
			showsError := i+1 < len(blocks) && strings.HasPrefix(blocks[i+1].text, "Error:")
			r.enter(block.text, showsError)
		case "terraform":
			firstLine, _, _ := strings.Cut(block.text, "\n")
			r.files = append(r.files, strings.TrimPrefix(firstLine, "# "))
			check(r.t, r.folder.Write(r.files[len(r.files)-1], block.text))
		case "diff":
			r.edit(block.text)
		case "text":
			r.wantPrinted(block.text)
		case "hcl": // an excerpt that needs more than the guide has
		default:
			r.t.Fatalf("a block in the language %q cannot be tested:\n%s", block.language, block.text)
		}
	}
}

// pageReader is someone who follows the page, with a home and a folder of their own.
type pageReader struct {
	t       *testing.T
	home    string
	folder  workspace.Workspace
	pageURL string // of the simulator, as the page has it
	realURL string
	files   []string
	exports string // the commands that have set variables or defined functions
	printed string // by the last commands
}

func (r *pageReader) enter(commands string, wantError bool) {
	r.t.Helper()
	switch {
	case strings.HasPrefix(commands, "make "):
		r.runShell(checkout, commands, wantError)
	case *realCluster && (strings.HasPrefix(commands, "go run ") || strings.HasPrefix(commands, "export ")):
	case strings.HasPrefix(commands, "es() "):
		r.exports += commands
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

func (r *pageReader) edit(diff string) {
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
	for _, name := range slices.Backward(r.files) {
		content, _ := os.ReadFile(filepath.Join(r.folder.Dir, name)) // a guide may have removed it
		if strings.Count(string(content), before) == 1 {
			check(r.t, r.folder.Write(name, strings.Replace(string(content), before, after, 1)))
			return
		}
	}
	r.t.Fatalf("no file has exactly one %q", before)
}

func (r *pageReader) wantPrinted(excerpts string) {
	r.t.Helper()
	for excerpt := range strings.SplitSeq(excerpts, "\n...\n") {
		if !strings.Contains(unwrap(r.printed), unwrap(excerpt)) {
			r.t.Fatalf("the page shows\n%s\nbut the commands printed\n%s", excerpt, r.printed)
		}
	}
}

var (
	relativeLinks = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	headings      = regexp.MustCompile(`(?m)^#+ (.*)$|<a id="(.*)">`)
	notInAnchors  = regexp.MustCompile(`[^\w -]`)
)

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	pages, err := filepath.Glob(filepath.Join(checkout, "docs", "*", "*.md"))
	check(t, err)
	for _, name := range []string{"README.md", "docs/index.md", ".github/CONTRIBUTING.md"} {
		pages = append(pages, filepath.Join(checkout, name))
	}
	for _, page := range pages {
		text, err := os.ReadFile(page)
		check(t, err)
		for _, link := range relativeLinks.FindAllStringSubmatch(string(text), -1) {
			target := filepath.Join(filepath.Dir(page), cmp.Or(link[1], filepath.Base(page)))
			if _, err := os.Stat(target); err != nil || link[2] != "" && !slices.Contains(anchorsOf(t, target), link[2]) {
				t.Errorf("%s has a broken link: %s", page, link[0])
			}
		}
	}
}

func anchorsOf(t *testing.T, page string) (anchors []string) {
	text, err := os.ReadFile(page)
	check(t, err)
	for _, heading := range headings.FindAllStringSubmatch(string(text), -1) {
		words := notInAnchors.ReplaceAllString(strings.ToLower(heading[1]+heading[2]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}
