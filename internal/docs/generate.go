// Package docs holds the templates from which `go generate` builds the generated pages of the docs folder.
package docs

//go:generate make -C ../.. docs
