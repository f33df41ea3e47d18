package connection

import (
	"slices"
	"testing"
)

func TestAllowedClusters(t *testing.T) {
	for name, test := range map[string]struct {
		argument []*string
		variable string
		want     []string
	}{
		"unset":                    {nil, "", nil},
		"variable":                 {nil, "dev, staging", []string{"dev", "staging"}},
		"empty list falls back":    {[]*string{}, "dev", []string{"dev"}},
		"argument beats variable":  {list("dev"), "prod", []string{"dev"}},
		"argument keeps its comma": {list("a,b"), "", []string{"a,b"}},
	} {
		config := resolve(t, Arguments{Lists: listValues{AllowedClusters: test.argument}}, variables{AllowedClusters: test.variable})
		if !slices.Equal(config.AllowedClusters, test.want) {
			t.Errorf("%s: got %q, want %q", name, config.AllowedClusters, test.want)
		}
	}
}
