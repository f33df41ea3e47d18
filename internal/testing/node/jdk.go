package node

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

// A jdk is given as its home folder.
type jdk string

func (j jdk) tool(name string) string { return filepath.Join(string(j), "bin", name) }

var javaVersionLine = regexp.MustCompile(`(?m)^JAVA_VERSION="(?:1\.)?(\d+)`)

// major is 0 for a folder that holds no JDK, or one without a compiler.
func (j jdk) major() int {
	release, _ := os.ReadFile(filepath.Join(string(j), "release"))
	match := javaVersionLine.FindSubmatch(release)
	if _, err := os.Stat(j.tool("javac")); err != nil || match == nil {
		return 0
	}
	major, _ := strconv.Atoi(string(match[1]))
	return major
}

// javaRange gives the oldest and the newest Java on which a version runs.
func javaRange(version string) (oldest, newest int) {
	if hasTestDistribution(version) {
		return 17, 21
	}
	return 25, 26
}

func jdkCandidates() []string {
	var homes []string
	if home := os.Getenv("JAVA_HOME"); home != "" {
		homes = append(homes, home)
	}
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		link, err := exec.LookPath(filepath.Join(dir, "javac"))
		if err != nil {
			continue
		}
		if javac, err := filepath.EvalSymlinks(link); err == nil {
			homes = append(homes, filepath.Dir(filepath.Dir(javac)))
		}
	}
	installed, _ := filepath.Glob("/usr/lib/jvm/*")
	return append(homes, installed...)
}

// Java gives the program that runs the classes of a version.
func Java(version string) (string, error) {
	found, err := findJDK(version, jdkCandidates())
	return found.tool("java"), err
}

func findJDK(version string, homes []string) (jdk, error) {
	oldest, newest := javaRange(version)
	found := "none"
	for _, home := range homes {
		major := jdk(home).major()
		if oldest <= major && major <= newest {
			return jdk(home), nil
		}
		if major != 0 {
			found = fmt.Sprintf("Java %d in %s", major, home)
		}
	}
	return "", fmt.Errorf("a node of Elasticsearch %s needs a JDK of Java %d to %d, but JAVA_HOME, PATH and "+
		"/usr/lib/jvm offer %s: install one, such as the package openjdk-%[2]d-jdk-headless or Temurin %[2]d, "+
		"and set JAVA_HOME to it", version, oldest, newest, found)
}
