package node

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func wantError(t *testing.T, err error, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("got the error %v, want one with %q", err, phrase)
		}
	}
}

func writeFile(t *testing.T, path, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestUnknownVersionListsTheKnownOnes(t *testing.T) {
	_, err := Start(t.Context(), Config{Version: "7.17.0"})
	wantError(t, err, append([]string{`"7.17.0"`}, Versions...)...)
}

func TestEveryVersionPinsALayoutAndThenJars(t *testing.T) {
	for _, version := range Versions {
		artifacts, err := pinnedArtifacts(version)
		if err != nil {
			t.Fatal(err)
		}
		for i, a := range artifacts {
			if isLayout := i == 0; len(a.sha256) != 64 || isLayout != (a.kind == "zip") {
				t.Errorf("%s, artifact %d: %+v", version, i, a)
			}
		}
	}
}

func TestChangedDownloadIsRefused(t *testing.T) {
	dir := t.TempDir()
	a := artifact{sha256: fmt.Sprintf("%x", sha256.Sum256([]byte("pinned"))), name: "a", version: "1", kind: "jar"}
	writeFile(t, filepath.Join(dir, "a-1.jar"), "pinned")
	if err := a.verify(dir); err != nil {
		t.Error(err)
	}
	writeFile(t, filepath.Join(dir, "a-1.jar"), "changed")
	wantError(t, a.verify(dir), "a-1.jar", a.sha256+" is pinned")
}

func TestMissingMavenSaysWhatToInstall(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	wantError(t, download(t.Context(), "", nil, t.TempDir()), "install Maven")
}

func TestFindsTheJDKThatSuitsTheVersion(t *testing.T) {
	install := func(version, tool string) string {
		home := t.TempDir()
		writeFile(t, filepath.Join(home, "release"), fmt.Sprintf("JAVA_VERSION=%q\n", version))
		writeFile(t, jdk(home).tool(tool), "")
		return home
	}
	runtimeOnly, java17, java25 := install("17.0.2", "java"), install("17.0.15", "javac"), install("25", "javac")
	for version, want := range map[string]string{"8.15.0": java17, "9.5.3": java25} {
		if got, err := findJDK(version, []string{runtimeOnly, java25, java17}); got != jdk(want) {
			t.Errorf("%s: got %q, %v, want %q", version, got, err, want)
		}
	}
	_, err := findJDK("9.5.3", []string{java17})
	wantError(t, err, "Java 17 in "+java17, "openjdk-25-jdk-headless")
	_, err = findJDK("8.15.0", nil)
	wantError(t, err, "offer none", "openjdk-17-jdk-headless")
}

func TestSettingReplacesTheDefaultOfItsName(t *testing.T) {
	const basic = "xpack.license.self_generated.type: basic"
	settings := Config{Settings: []string{basic}}.settings()
	if len(settings) != len(defaultSettings) || !slices.Contains(settings, basic) {
		t.Errorf("got %q", settings)
	}
}
