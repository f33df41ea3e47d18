package diag

import (
	"slices"
	"testing"
)

func TestPathText(t *testing.T) {
	for want, path := range map[string]Path{
		"":                    {},
		"global.role":         At("global", "role"),
		"indices[0].names[1]": At("indices").Index(0).Key("names").Index(1),
		"kibana[2].base":      At("kibana").Join(Path{}.Index(2).Key("base")),
	} {
		if got := path.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestPathWithin(t *testing.T) {
	indices := At("indices")
	name := indices.Index(1).Key("names").Index(0)
	for _, outer := range []Path{{}, indices, At("indices").Index(1), name} {
		if !name.Within(outer) {
			t.Errorf("%q is not within %q", name, outer)
		}
	}
	for _, other := range []Path{At("index"), At("names"), indices.Index(10), indices.Key("1"), name.Key("a")} {
		if name.Within(other) {
			t.Errorf("%q is within %q", name, other)
		}
	}
}

func TestPathKeepsAKeyWhole(t *testing.T) {
	path := At("metadata", "a.except[0]")
	want := []Step{{"metadata", notAnIndex}, {"a.except[0]", notAnIndex}}
	if got := path.Steps(); !slices.Equal(got, want) || path.HasKey("except") {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPathBefore(t *testing.T) {
	security := At("indices").Index(0).Key("field_security")
	if got, found := security.Key("except").Index(3).Before("except"); !found || !got.Equal(security) {
		t.Errorf("got %q, %v, want %q", got, found, security)
	}
}
