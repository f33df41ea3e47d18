package rolefile

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-esroles/internal/jsontree"
)

const maxInlineList = 80 // in bytes; a longer list has a line for each item

// yamlText keeps every key and value on one line, since Elasticsearch cuts roles.yml up by lines
// and drops some. The library's writer breaks lines, and chooses its quotes for YAML 1.2.
func yamlText(v jsontree.Value) string { return strings.Join(yamlLines(v), "\n") + "\n" }

func yamlLines(v jsontree.Value) (lines []string) {
	for _, m := range v.Members {
		key := yamlString(m.Key) + ":"
		if value, fits := inline(m.Value); fits {
			lines = append(lines, key+" "+value)
		} else {
			lines = append(append(lines, key), indented("  ", yamlLines(m.Value))...)
		}
	}
	for _, item := range v.Items {
		if value, fits := inline(item); fits {
			lines = append(lines, "- "+value)
		} else {
			lines = append(lines, indented("- ", yamlLines(item))...)
		}
	}
	return lines
}

func indented(first string, lines []string) []string {
	indent := first
	for i, line := range lines {
		lines[i], indent = indent+line, "  "
	}
	return lines
}

// inline spells a value that needs no lines of its own.
func inline(v jsontree.Value) (text string, fits bool) {
	switch v.Kind {
	case jsontree.Object:
		return "{}", v.IsEmpty()
	case jsontree.Array:
		if slices.ContainsFunc(v.Items, isCollection) {
			return "", false
		}
		items := make([]string, len(v.Items))
		for i, item := range v.Items {
			items[i], _ = inline(item)
		}
		text = "[" + strings.Join(items, ", ") + "]"
		return text, len(text) <= maxInlineList
	case jsontree.String:
		return yamlString(v.Text), true
	case jsontree.Null:
		return cmp.Or(v.Text, "null"), true
	default:
		return v.String(), true
	}
}

func isCollection(v jsontree.Value) bool {
	return v.Kind == jsontree.Object || v.Kind == jsontree.Array
}

// plainWord has two characters or more, since y and n are booleans to yamldecode().
var plainWord = regexp.MustCompile(`^[A-Za-z][\w.*/@-]+$`)

func yamlString(text string) string {
	// Some versions of the server's reader fail on a character that takes two units of UTF-16.
	needsEscape := func(r rune) bool { return !strconv.IsPrint(r) || r > 0xFFFF }
	switch {
	case plainWord.MatchString(text) && readPlain(text).Kind == jsontree.String:
		return text
	case strings.ContainsFunc(text, needsEscape), !norm.NFC.IsNormalString(text): // Terraform rewrites text to NFC
		return strconv.QuoteToASCII(text) // YAML has all of Go's escapes
	default:
		return "'" + strings.ReplaceAll(text, "'", "''") + "'"
	}
}
