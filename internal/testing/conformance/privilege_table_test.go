package conformance

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/lists"
	realnode "terraform-provider-esroles/internal/testing/node"
)

// No request can tell that a privilege has one action and not the longer ones, so this reads the node's classes.
func TestTheTableOfPrivilegesIsTheServers(t *testing.T) {
	version := nodeVersion(t)
	inTable, onServer := readPrivilegeTable(t, version[:strings.LastIndex(version, ".")]), readPrivilegeClasses(t, version)
	for _, privilege := range lists.SortedSet(lists.SortedKeys(inTable), lists.SortedKeys(onServer)) {
		listed, isListed := inTable[privilege]
		actions, exists := onServer[privilege]
		switch {
		case !exists:
			t.Errorf("%s is not on this version", privilege)
		case !isListed:
			t.Errorf("%s is not in the table. It allows %s", privilege, actions)
		case privilege == "cluster manage_own_api_key": // is code, and has no list of actions
		case !slices.Equal(lists.SortedSet(listed), lists.SortedSet(actions)):
			t.Errorf("%s: the table lacks %s, and only the table has %s",
				privilege, without(actions, listed), without(listed, actions))
		}
	}
	t.Logf("%d privileges", len(onServer))
}

func without(words, others []string) []string {
	return lists.Filter(words, func(word string) bool { return !slices.Contains(others, word) })
}

// readPrivilegeTable gives the words of each "KIND NAME" on a version, but not those that depend on the request.
func readPrivilegeTable(t *testing.T, version string) map[string][]string {
	text, err := os.ReadFile("../../access/privileges.txt")
	if err != nil {
		t.Fatal(err)
	}
	table := map[string][]string{}
	for _, kind := range []string{"index", "cluster"} {
		_, section, _ := strings.Cut(string(text), "["+kind+"]\n")
		section, _, _ = strings.Cut(section, "\n\n")
		var privilege string
		for line := range strings.Lines(section) {
			words := strings.Fields(line)
			if line[0] != ' ' {
				privilege, words = kind+" "+words[0], words[1:]
			}
			isForSome := len(words) > 0 && words[0][0] == '@'
			if !isForSome || slices.Contains(strings.Split(words[0][1:], ","), version) {
				isAction := func(word string) bool { return word[0] != '@' && word[0] != '?' }
				table[privilege] = append(table[privilege], lists.Filter(words, isAction)...)
			}
		}
	}
	return table
}

func readPrivilegeClasses(t *testing.T, version string) map[string][]string {
	java, err := realnode.Java(version)
	if err != nil {
		t.Fatal(err)
	}
	home := filepath.Dir(os.Getenv("ESROLES_TEST_NODE_CONFIG"))
	command := exec.CommandContext(t.Context(), java, "-XX:TieredStopAtLevel=1",
		"-cp", home+"/lib/*:"+home+"/modules/x-pack-core/*", "testdata/Privileges.java")
	var complaints strings.Builder
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %s", err, &complaints)
	}
	privileges := map[string][]string{}
	for line := range strings.Lines(strings.TrimSpace(string(output))) {
		words := strings.Fields(line)
		privileges[words[0]+" "+words[1]] = words[2:]
	}
	return privileges
}
