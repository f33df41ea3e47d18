package transport

import (
	"regexp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
)

const redacted = "[redacted]"

var userinfo = regexp.MustCompile(`//[^\s/"]*@`)

// redactor holds the secrets to remove from text that is about to be shown, the longest first, as one may
// hold another. It knows them only as they are, so a body that may have escaped one is never shown.
type redactor []string

func newRedactor(secrets []string) redactor {
	secrets = lists.Filter(secrets, func(secret string) bool { return secret != "" })
	slices.SortFunc(secrets, func(a, b string) int { return len(b) - len(a) })
	return secrets
}

func (r redactor) text(text string) string {
	for _, secret := range r {
		text = strings.ReplaceAll(text, secret, redacted)
	}
	return userinfo.ReplaceAllLiteralString(text, "//"+redacted+"@")
}

// excerpt redacts before it cuts, since part of a secret would not be recognised.
func (r redactor) excerpt(text string, limit int) string { return diag.Excerpt(r.text(text), limit) }
