package jsontree

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// HCL gives a Terraform expression, on one line, whose value is the JSON text of v.
func (v Value) HCL() string {
	if !v.SurvivesJSONEncode() {
		return HCLString(v.String())
	}
	return "jsonencode(" + v.hclValue() + ")"
}

var plainKey = regexp.MustCompile(`^[a-z_]+$`)

func (v Value) hclValue() string {
	var parts []string
	switch v.Kind {
	case String:
		return HCLString(v.Text)
	case Array:
		for _, item := range v.Items {
			parts = append(parts, item.hclValue())
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case Object:
		for _, m := range v.Members {
			key := m.Key
			if isKeyword := key == "for"; isKeyword || !plainKey.MatchString(key) {
				key = HCLString(key)
			}
			parts = append(parts, key+" = "+m.Value.hclValue())
		}
		if parts == nil {
			return "{}"
		}
		return "{ " + strings.Join(parts, ", ") + " }"
	default:
		return v.String()
	}
}

// HCLString gives text as a printable Terraform string, in which nothing is a template.
func HCLString(text string) string {
	var quoted strings.Builder
	for i, r := range text {
		opensTemplate := strings.HasPrefix(text[i:], "${") || strings.HasPrefix(text[i:], "%{")
		switch {
		case r == '"' || r == '\\':
			quoted.WriteString(`\` + string(r))
		case r > 0xFFFF && !unicode.IsPrint(r):
			fmt.Fprintf(&quoted, `\U%08x`, r)
		case opensTemplate || !unicode.IsPrint(r):
			fmt.Fprintf(&quoted, `\u%04x`, r)
		default:
			quoted.WriteRune(r)
		}
	}
	return `"` + quoted.String() + `"`
}
