package tfvalue

import (
	"testing"

	"golang.org/x/text/unicode/norm"
)

func TestEveryTextSurvivesInABlock(t *testing.T) {
	for _, meant := range []string{"", "caf\u00e9", "cafe\u0301", `not-NFC:"cafe\u0301"`, `not-NFC:"a"`, `not-NFC:"\xff"`} {
		if held := norm.NFC.String(ToText(meant)); FromText(held) != meant {
			t.Errorf("%+q is held as %+q, which means %+q", meant, held, FromText(held))
		}
	}
}
