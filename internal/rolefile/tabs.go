package rolefile

import (
	"regexp"
	"slices"
	"strings"
)

const tabWidthMatters = "the meaning of the file depends on the width of its tabs, the first of which is here. " +
	"Indent with spaces."

// tabIndent matches the start of a line, list dashes included, up to its last tab.
var tabIndent = regexp.MustCompile(`(?m)^(?:[ \t]|- |-\t)*(?:\t|-\t)`)

// loadTabbedYAML reads YAML that is indented with tabs, which YAML forbids. The file does not
// say how wide a tab is, so every usual width at which it is valid must give the same data.
// The library's own tab mode cannot read a list of objects that has a key after the dash.
func loadTabbedYAML(text string) ([]node, Problems) {
	var readings [][]node
	var furthest Problems
	for _, width := range []int{2, 4, 8} {
		expand := func(indent string) string { return expandTabs(indent, width) }
		documents, problems := loadYAML(tabIndent.ReplaceAllStringFunc(text, expand))
		if problems == nil {
			readings = append(readings, documents)
		} else if furthest == nil || problems[0].Line > furthest[0].Line {
			furthest = problems
		}
	}
	if readings == nil {
		return nil, furthest
	}
	for _, other := range readings[1:] {
		if !slices.EqualFunc(readings[0], other, sameData) {
			return nil, refuse(lineAt(text, tabIndent.FindStringIndex(text)[0]), tabWidthMatters)
		}
	}
	return readings[0], nil
}

func expandTabs(indent string, width int) string {
	var expanded []byte
	for _, c := range []byte(indent) {
		if c == '\t' {
			expanded = append(expanded, strings.Repeat(" ", width-len(expanded)%width)...)
		} else {
			expanded = append(expanded, c)
		}
	}
	return string(expanded)
}

// sameData ignores the indents inside a block of text, such as a query, which grow with the tabs.
func sameData(a, b node) bool {
	sameText := a.text == b.text || slices.Equal(strings.Fields(a.text), strings.Fields(b.text))
	return a.kind == b.kind && a.key == b.key && sameText && slices.EqualFunc(a.children, b.children, sameData)
}
