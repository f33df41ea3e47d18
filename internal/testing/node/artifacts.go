package node

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// An artifact is a file from Maven Central. A line in artifacts/ pins it:
//
//	SHA256 GROUP:NAME:VERSION:TYPE FOLDER
type artifact struct {
	sha256                     string
	group, name, version, kind string
	// Where in the distribution a jar goes.
	folder string
}

func (a artifact) fileName() string { return a.name + "-" + a.version + "." + a.kind }

func pinnedArtifacts(version string) ([]artifact, error) {
	var artifacts []artifact
	for _, list := range []string{version, "common"} {
		text, err := recipe.ReadFile("artifacts/" + list + ".txt")
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(text)) {
			if strings.TrimSpace(line) == "" || strings.HasPrefix(line, "#") {
				continue
			}
			var a artifact
			fields := strings.ReplaceAll(line, ":", " ")
			if _, err := fmt.Sscan(fields, &a.sha256, &a.group, &a.name, &a.version, &a.kind, &a.folder); err != nil {
				return nil, fmt.Errorf("artifacts/%s.txt, line %q: %w", list, line, err)
			}
			artifacts = append(artifacts, a)
		}
	}
	return artifacts, nil
}

const pomFormat = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>esroles</groupId><artifactId>node</artifactId><version>1</version>
  <build><plugins><plugin>
    <artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version>
    <configuration><outputDirectory>.</outputDirectory><artifactItems>%s</artifactItems></configuration>
  </plugin></plugins></build>
</project>`

// download puts the artifacts in dir, and verifies them. Going through Maven honours the user's mirrors.
func download(ctx context.Context, java jdk, artifacts []artifact, dir string) error {
	if _, err := exec.LookPath("mvn"); err != nil {
		return errors.New("mvn is not on PATH: install Maven 3.6.3 or newer, such as the package maven")
	}
	var items strings.Builder
	for _, a := range artifacts {
		fmt.Fprintf(&items, "<artifactItem><groupId>%s</groupId><artifactId>%s</artifactId>"+
			"<version>%s</version><type>%s</type></artifactItem>", a.group, a.name, a.version, a.kind)
	}
	if err := writeLines(filepath.Join(dir, "pom.xml"), fmt.Sprintf(pomFormat, &items)); err != nil {
		return err
	}
	maven := exec.CommandContext(ctx, "mvn", "--quiet", "--batch-mode", "dependency:copy")
	maven.Dir = dir
	maven.Env = append(os.Environ(),
		"PATH="+os.Getenv("PATH")+":"+java.tool(""), // in case it has no Java of its own
		"MAVEN_OPTS=-XX:TieredStopAtLevel=1 "+os.Getenv("MAVEN_OPTS"))
	if err := run(maven); err != nil {
		return err
	}
	for _, a := range artifacts {
		if err := a.verify(dir); err != nil {
			return err
		}
	}
	return nil
}

func (a artifact) verify(dir string) error {
	content, err := os.ReadFile(filepath.Join(dir, a.fileName()))
	if err != nil {
		return err
	}
	if sum := fmt.Sprintf("%x", sha256.Sum256(content)); sum != a.sha256 {
		return fmt.Errorf("%s has the SHA-256 %s, but %s is pinned: delete it from Maven's local repository "+
			"(~/.m2/repository) and try again; if it still differs, do not trust its source",
			a.fileName(), sum, a.sha256)
	}
	return nil
}

// run shows a program's output only if it fails.
func run(program *exec.Cmd) error {
	if output, err := program.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", filepath.Base(program.Path), err, output)
	}
	return nil
}
