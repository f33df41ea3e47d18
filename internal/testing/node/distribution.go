package node

import (
	"archive/zip"
	"context"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// A distribution is one version of Elasticsearch, and the JDK for it.
type distribution struct {
	version string
	jdk     jdk
}

func hasTestDistribution(version string) bool { return strings.HasPrefix(version, "8.") }

// assemble builds a home for nodes to copy, somewhere in the folder work.
func (d distribution) assemble(ctx context.Context, work string) (home string, err error) {
	artifacts, err := pinnedArtifacts(d.version)
	if err != nil {
		return "", err
	}
	if err := download(ctx, d.jdk, artifacts, work); err != nil {
		return "", err
	}
	layout, jars := artifacts[0], artifacts[1:]
	if err := unzip(filepath.Join(work, layout.fileName()), work); err != nil {
		return "", err
	}
	home = filepath.Join(work, "elasticsearch-"+layout.version)

	if hasTestDistribution(d.version) {
		err = d.createKeystore(ctx, home, work)
	} else {
		err = d.keepOnlyLayout(home, layout.version)
	}
	if err != nil {
		return "", err
	}
	for _, jar := range jars {
		if err := jar.install(work, home, layout.version); err != nil {
			return "", err
		}
	}
	return home, d.addStandIns(ctx, home, work)
}

func unzip(file, dir string) error {
	archive, err := zip.OpenReader(file)
	if err != nil {
		return err
	}
	defer archive.Close()
	return os.CopyFS(dir, archive)
}

func (d distribution) createKeystore(ctx context.Context, home, work string) error {
	keystore := exec.CommandContext(ctx, filepath.Join(home, "bin", "elasticsearch-keystore"), "add", "-xf")
	var values strings.Builder
	for _, secret := range secrets {
		keystore.Args = append(keystore.Args, secret.name)
		values.WriteString(secret.value + "\n")
	}
	keystore.Stdin, keystore.Env = strings.NewReader(values.String()), d.scriptEnvironment(work)
	return run(keystore)
}

// scriptEnvironment leaves out the user's ES_* and JAVA_* variables, which are meant for other nodes.
func (d distribution) scriptEnvironment(tempDir string) []string {
	return []string{
		"PATH=" + os.Getenv("PATH"),
		"LANG=C.UTF-8",
		"ES_JAVA_HOME=" + string(d.jdk),
		"ES_TMPDIR=" + tempDir,
		"CLI_JAVA_OPTS=-XX:TieredStopAtLevel=1 -XX:-UsePerfData",
	}
}

// The launcher puts the server on the class path, where it cannot serve named Java modules.
var moduleNameLine = regexp.MustCompile(`(?m)^modulename.*\n`)

// keepOnlyLayout readies an older version's distribution for this version's jars.
func (d distribution) keepOnlyLayout(home, oldVersion string) error {
	serverJars, _ := fs.Glob(os.DirFS(home), "lib/*.jar")
	for _, path := range append(serverJars, "modules/apm") {
		if err := os.RemoveAll(filepath.Join(home, path)); err != nil {
			return err
		}
	}
	descriptors, _ := fs.Glob(os.DirFS(home), "modules/*/plugin-descriptor.properties")
	for _, path := range descriptors {
		old, err := os.ReadFile(filepath.Join(home, path))
		if err != nil {
			return err
		}
		updated := strings.ReplaceAll(moduleNameLine.ReplaceAllString(string(old), ""), oldVersion, d.version)
		if err := writeLines(filepath.Join(home, path), updated); err != nil {
			return err
		}
	}
	return nil
}

// install puts a downloaded jar in its folder, in place of the layout's own version of it.
func (a artifact) install(downloads, home, layoutVersion string) error {
	folder := filepath.Join(home, a.folder)
	return errors.Join(
		os.MkdirAll(folder, 0o755),
		os.RemoveAll(filepath.Join(folder, a.name+"-"+layoutVersion+".jar")),
		os.Link(filepath.Join(downloads, a.fileName()), filepath.Join(folder, a.fileName())),
	)
}
