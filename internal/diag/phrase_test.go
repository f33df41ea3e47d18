package diag

import "testing"

func TestUsersTextStaysText(t *testing.T) {
	tests := []struct{ name, plain, markdown string }{
		{"logs-*", "on logs-*.", "on `logs-*`."},
		{"e\u0301", `on "e\u0301".`, "on `\"e\\u0301\"`."},
		{"%s", "on %s.", "on `%s`."},
		{"@team <b>", `on "@team <b>".`, "on `\"@team <b>\"`."},
		{"`a``", "on `a``.", "on ``` `a`` ```."},
		{"\x1b[2J\n#\u202e", `on "\x1b[2J\n#\u202e".`, "on `\"\\x1b[2J\\n#\\u202e\"`."},
	}
	for _, test := range tests {
		p := Format("on %s.", Name(test.name))
		if p.String() != test.plain || p.Markdown() != test.markdown {
			t.Errorf("%q gave %q and %q", test.name, p, p.Markdown())
		}
	}
}
