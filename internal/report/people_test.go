package report

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

func warningOf(cluster estate.Estate, edits sketch.Items) string {
	alone := effect.NewTransition(cluster, edits.Overlay(), nil).People()
	return WhoGainsAndLoses{Alone: alone}.Message()
}

func TestWhoGainsAndLoses(t *testing.T) {
	type items = sketch.Items
	on, giving, group := sketch.On, sketch.Giving, sketch.Group
	roles := items{"reader": on("pay", "read"), "directory": on("pay", "read", sketch.OnlyName), "loader": on("pay", "create_doc")}
	tests := map[string]struct {
		users         string
		before, edits items
		want          string
	}{
		"nobody holds it": {"ann=loader", nil, items{"reader": ""}, ""},
		"the gravest first": {"ann=a bob=b cy=a", nil, items{"a": on("x", "write"), "b": `{"cluster":["all"]}`},
			"Gain:\n  user bob: cluster privilege all\n  user ann, user cy: write on x"},
		"an alias": {"ann=a", nil, items{"a": on("comp", "read")}, "Gain:\n  user ann: read on pay through alias comp, unfiltered"},
		"a pattern that matches the alias and its index": {"ann=a", nil, items{"a": on("*", "write")}, "Gain:\n  user ann: write on *"},
		"another group": {"", items{"m_": giving("loader", group("hr it"))}, items{"m_": giving("loader", group("it ops"))},
			"Gain:\n  group ops (mapping m_): create_doc on pay\nLose:\n  group hr (mapping m_): create_doc on pay"},
		"a group that has it from another mapping": {"", items{"m_a": giving("loader", group("hr"))}, items{"m_": giving("loader", group("hr it"))},
			"Gain:\n  group it (mapping m_): create_doc on pay"},
		"a new except": {"", items{"m_": giving("loader", sketch.Everybody), "m_a": giving("none", group("it"))},
			items{"m_": giving("loader", sketch.Except(sketch.Everybody, sketch.User("bob")))}, "Lose:\n  user bob (mapping m_): create_doc on pay"},
		"a group becomes everybody with an except": {"", items{"m_": giving("loader", group("it"))},
			items{"m_": giving("loader", sketch.Except(sketch.Everybody, group("hr")))},
			"Gain:\n  everybody, except group hr (mapping m_): create_doc on pay\n" +
				"Lose:\n  group it and group hr (mapping m_): create_doc on pay"},
		"everybody stands for every group": {"", items{"m_a": giving("none", group("it"))}, items{"m_": giving("loader", sketch.Everybody)},
			"Gain:\n  everybody (mapping m_): create_doc on pay"},
		"a lift by a mapping for everybody": {"", items{"m_it": giving("loader", group("it"))}, items{"m_": giving("directory", sketch.Everybody)},
			"Gain:\n  group it (mapping m_): read on pay, unfiltered: loader lifts the field list of directory\n" +
				"  everybody (mapping m_): read on pay, unfiltered, some fields"},
		"a lift for people in two groups": {"", items{"m_a": giving("directory", group("sales"))}, items{"m_": giving("loader", group("it"))},
			"Gain:\n  anyone in group it and group sales (mappings m_ and m_a): read on pay, all fields: loader lifts the field list of directory\n" +
				"  group it (mapping m_): create_doc on pay"},
		"a lift by an alias": {
			"ann=a,directory", nil, items{"a": on("comp", "read", sketch.TeamA)},
			"Gain:\n  user ann: read on pay, all fields: a lifts the field list of directory; read on pay through alias comp, filtered",
		},
		"a lift that ends for people in two groups": {"", items{"m_a": giving("directory", group("sales")), "m_": giving("loader", group("it"))},
			items{"loader": on("pay logs", "create_doc")}, "Gain:\n  group it (mapping m_): create_doc on logs\n" +
				"Lose:\n  anyone in group it and group sales (mappings m_ and m_a): the fields outside its new grant on pay"},
		"updates for people in two groups": {"", items{
			"a": on("pay", "create_doc", sketch.TeamA), "b": on("p*", "index", sketch.TeamA),
			"m_a": giving("b", group("sales")), "m_": giving("a", group("it")),
		}, items{"a": on("pay", "create_doc")}, "Gain:\n  anyone in group it and group sales (mappings m_ and m_a): updates on pay"},
		"a template": {"", nil, items{"m_": sketch.GivingByTemplate("{{username}}er", group("it"))},
			"Gain:\n  group it, if a template gives them reader or loader (mapping m_): read on pay, unfiltered; create_doc on pay"},
		"a missing role": {"", nil, items{"m_": giving("planned", group("it"))},
			"Gain:\n  group it (mapping m_): role planned, which does not exist yet and takes effect once it is created"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			if got := warningOf(sketch.Estate(test.users, roles, test.before), test.edits); got != test.want {
				t.Errorf("got\n%s\nwant\n%s", got, test.want)
			}
		})
	}
}

func TestKeysKeepOnlyWhatTheirDescriptorsAllow(t *testing.T) {
	both := sketch.On("pay logs", "read")
	cluster := sketch.Estate("ann=a", sketch.Items{"a": both})
	for _, own := range []string{"", "logs", "other"} {
		key := elastic.APIKey{Owner: "ann", IsOwnerNative: true, DescriptorsKey: own, LimitedBy: item.Bodies[role.Role]{"a": sketch.Body(both)}}
		if own != "" {
			key.Descriptors = item.Bodies[role.Role]{"own": sketch.Body(sketch.On(own, "read"))}
		}
		cluster.Keys = append(cluster.Keys, key)
	}
	const want = "Keep through API keys:\n  1 key of ann: read on logs; read on pay\n  1 key of ann: read on logs\n\n"
	if got := warningOf(cluster, sketch.Items{"a": ""}); !strings.Contains(got, want) {
		t.Error(got)
	}
}

func TestANarrowKeyKeepsOnlyItsOwnNames(t *testing.T) {
	wide := sketch.On("logs-*", "read")
	cluster := sketch.Estate("ann=a", sketch.Items{"a": wide})
	cluster.Keys = []elastic.APIKey{{
		Owner: "ann", IsOwnerNative: true, LimitedBy: item.Bodies[role.Role]{"a": sketch.Body(wide)},
		Descriptors: item.Bodies[role.Role]{"own": sketch.Body(sketch.On("logs-app", "read"))},
	}}
	for left, want := range map[string]string{"logs-app": "", "logs-web": "1 key of ann: read on logs-app"} {
		_, keys, _ := strings.Cut(warningOf(cluster, sketch.Items{"a": sketch.On(left, "read")}), "Keep through API keys:\n  ")
		if got, _, _ := strings.Cut(keys, "\n"); got != want {
			t.Errorf("with %s left, got %q", left, got)
		}
	}
}

func TestKeyKeepsTheBackingIndicesOfItsOwnersDataStream(t *testing.T) {
	stream := sketch.On("logs", "read")
	cluster := sketch.Estate("ann=a", sketch.Items{"a": stream})
	cluster.Keys = []elastic.APIKey{{
		Owner: "ann", IsOwnerNative: true, LimitedBy: item.Bodies[role.Role]{"a": sketch.Body(stream)},
		Descriptors: item.Bodies[role.Role]{"own": sketch.Body(sketch.On(".ds-logs-*", "read"))},
	}}
	if got := warningOf(cluster, sketch.Items{"a": ""}); !strings.Contains(got, "1 key of ann: read on logs") {
		t.Error(got)
	}
}

func TestKeysOfPeopleWhoSignInThroughMappings(t *testing.T) {
	type items = sketch.Items
	giving, group := sketch.Giving, sketch.Group
	roles := items{"a": sketch.On("pay", "read"), "b": sketch.On("logs", "read"), "wide": sketch.On("*", "read")}
	hrAndIT, deleted := items{"m_": giving("a", group("hr")), "m_it": giving("a b", group("it"))}, items{"m_": ""}
	const keeps = "1 key of ann: read on pay"
	byTemplate := func(groups string) items { return items{"m_": sketch.GivingByTemplate("{{username}}", group(groups))} }
	tests := map[string]struct {
		copied        string
		before, edits items
		want          string // the line of the key
	}{
		"the copy fits the deleted mapping":    {"a", hrAndIT, deleted, keeps},
		"the copy shows another way to a role": {"a b", hrAndIT, deleted, ""},
		"the copy is older than the mapping":   {"a", items{"m_": giving("a b", group("hr"))}, deleted, keeps},
		"the owner gets a wider role":          {"a", hrAndIT, items{"m_": giving("wide", group("hr"))}, ""},
		"the mapping gets another name":        {"a", hrAndIT, items{"m_": "", "m_new": hrAndIT["m_"]}, ""},
		"a template is for more people":        {"a", byTemplate("hr"), byTemplate("hr it"), ""},
		"a template is for fewer people":       {"a", byTemplate("hr it"), byTemplate("hr"), keeps + " (if the owner loses it)"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			cluster, copied := sketch.Estate("", roles, test.before), item.Bodies[role.Role]{}
			for name := range strings.FieldsSeq(test.copied) {
				copied[name] = sketch.Body(roles[name])
			}
			cluster.Keys = []elastic.APIKey{{Owner: "ann", OwnerRealm: "sso", LimitedBy: copied}}
			_, keys, _ := strings.Cut(warningOf(cluster, test.edits), "Keep through API keys:\n  ")
			if got, _, _ := strings.Cut(keys, "\n"); got != test.want {
				t.Errorf("got %q", got)
			}
		})
	}
}

func TestChangeToEveryRoleFitsOnTwoScreens(t *testing.T) {
	before, after, users := sketch.Items{}, sketch.Items{}, ""
	for i := range 300 {
		name := fmt.Sprint("team", i)
		before[name], after[name] = sketch.On(name+"-old-*", "read"), sketch.On(name+"-new-*", "read write")
		users += fmt.Sprintf("user%d=%s ", i, name)
	}
	after["team299"] = `{"cluster":["all"]}`
	got := warningOf(sketch.Estate(users, before), after)
	if diag.Rows(strings.Split(got, "\n")...) > 48 || !strings.HasPrefix(got, "Gain:\n  user user299: cluster privilege all") ||
		strings.Count(got, "left out as the least grave") != 2 {
		t.Error(got)
	}
}

func TestPeoplesNamesStayText(t *testing.T) {
	const hostile = `x\u001b[2J\n`
	cluster := sketch.Estate("", sketch.Items{"a": sketch.On(hostile, "read")})
	cluster.Users["\x1b\n"] = elastic.User{Name: "\x1b\n", Roles: []string{"b"}}
	got := warningOf(cluster, sketch.Items{"b": sketch.On(hostile, "read"), "m_\x1b\n": sketch.Giving("a", sketch.Group(hostile))})
	if strings.Contains(got, "\x1b") || strings.Count(got, "\n") != 1 {
		t.Errorf("%q", got)
	}
}
