package rolefile

import (
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/jsontree"
)

const unusableNumber = "Elasticsearch takes this for a number, but cannot hold it. Put it in quotes."

// The values without quotes that are not text to Elasticsearch. Its reader follows most of
// YAML 1.1, and the library here follows 1.2, so the library's own types are not used.
var (
	plainNull    = regexp.MustCompile(`^(|~|null|Null|NULL)$`)
	plainTrue    = regexp.MustCompile(`^(true|True|TRUE|yes|Yes|YES|on|On|ON)$`)
	plainFalse   = regexp.MustCompile(`^(false|False|FALSE|no|No|NO|off|Off|OFF)$`)
	plainInteger = regexp.MustCompile(
		`^[-+]?(0|[1-9][\d_]*|0_*[0-7][0-7_]*|0b_*[01][01_]*|0x_*[[:xdigit:]][[:xdigit:]_]*)$`)
	plainFraction = regexp.MustCompile(`^[-+]?(\d[\d_]*(\.[\d_]*)?[eE][-+]?\d+|\d[\d_]*(:[0-5]?\d)*\.[\d_]*|` +
		`\.[\d_]+([eE][-+]?\d+)?|\.(inf|Inf|INF))$|^\.(nan|NaN|NAN)$`)
)

const maxNumberLength = 1000 // as on the server

// readPlain gives what Elasticsearch makes of a YAML value without quotes. The result is Absent
// for a number that it cannot hold.
func readPlain(text string) jsontree.Value {
	switch {
	case plainNull.MatchString(text):
		return jsontree.Value{Kind: jsontree.Null}
	case plainTrue.MatchString(text):
		return jsontree.NewBool(true)
	case plainFalse.MatchString(text):
		return jsontree.NewBool(false)
	case plainInteger.MatchString(text), plainFraction.MatchString(text):
		return readNumber(text)
	default:
		return jsontree.NewString(text)
	}
}

func readNumber(text string) jsontree.Value {
	if len(text) > maxNumberLength {
		return jsontree.Value{}
	}
	digits := strings.ReplaceAll(text, "_", "")
	if integer, isInteger := new(big.Int).SetString(digits, 0); isInteger {
		return jsontree.Value{Kind: jsontree.Number, Text: integer.String()}
	}
	double, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return jsontree.Value{}
	}
	return jsontree.Value{Kind: jsontree.Number, Text: spellLikeJava(double)}
}

// spellLikeJava matters in a query, which may compare a number as text: 1.10 in a file finds "1.1".
func spellLikeJava(double float64) string {
	format := byte('f')
	if size := math.Abs(double); size != 0 && (size < 1e-3 || size >= 1e7) {
		format = 'E'
	}
	digits, exponent, hasExponent := strings.Cut(strconv.FormatFloat(double, format, -1, 64), "E")
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	if !hasExponent {
		return digits
	}
	power, _ := strconv.Atoi(exponent) // drops a plus sign and leading zeros
	return digits + "E" + strconv.Itoa(power)
}
