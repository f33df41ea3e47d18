package access_test

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/role"
)

func TestReasonsAreData(t *testing.T) {
	read := access.Limits{ReadsDocuments: true}
	for _, test := range []struct {
		name, before, after string
		verb                access.Verb
		want                access.Permission
	}{
		{"a filtered read", "{}", indices(entry("hr-*", "read", teamA)), access.Gain, access.Permission{
			Kind: access.IndexPrivilege, Privileges: []string{"read"}, Target: access.Target{Names: []string{"hr-*"}},
			Limits: access.Limits{ReadsDocuments: true, IsFiltered: true},
		}},
		{"a lifted filter", remote(entry("a", "read", inEU, teamA)), remote(entry("a", "read", inEU)), access.Gain, access.Permission{
			Kind: access.AllDocuments, Target: access.Target{Names: []string{"a"}, RemoteClusters: []string{"eu"}}, Limits: read,
		}},
		{"a hidden field", indices(entry("a", "read")), indices(entry("a", "read", noSalary)), access.Lose, access.Permission{
			Kind: access.OneField, Field: "salary", Target: access.Target{Names: []string{"a"}},
		}},
		{"what is kept", "{'cluster':['all']}", "{'cluster':['monitor']}", access.Lose, access.Permission{
			Kind: access.ClusterPrivilege, Privileges: []string{"all"}, Kept: []string{"monitor"},
		}},
	} {
		gains, losses := access.CompareStored(role.Stored{Body: parse(t, test.before)}, parse(t, test.after), nil)
		got := slices.Concat(gains, losses)
		if len(got) != 1 || got[0].Verb != test.verb || !reflect.DeepEqual(got[0].Permission, test.want) {
			t.Errorf("%s: got %#v", test.name, got)
		}
	}
}

func TestWaysAreData(t *testing.T) {
	question, _ := access.NewQuestion(parse(t, indices(entry("pay-*", "read"))))
	ways := access.Prepare(parse(t, indices(entry("c* comp", "index")))).Ways(question.Through(namesOnCluster))
	want := access.Permission{
		Kind: access.IndexPrivilege, Privileges: []string{"index"},
		Target: access.Target{Names: []string{"pay-1"}, Through: access.Through{Kind: "alias", Name: "comp"}},
	}
	if len(ways) != 1 || ways[0].Detour != access.ByUpdating || !reflect.DeepEqual(ways[0].Permission, want) {
		t.Errorf("got %#v", ways)
	}
}

// A field that an ID left out would make one of two different answers disappear.
func TestEveryFactIsInTheID(t *testing.T) {
	notInID := []string{"Example", "Doubt", "Gravity", "ReadsDocuments"}
	for _, answer := range []interface{ ID() string }{&access.Reason{}, &access.Way{}} {
		ids := map[string]string{answer.ID(): "nothing"}
		var vary func(path string, value reflect.Value)
		vary = func(path string, value reflect.Value) {
			switch {
			case value.Kind() == reflect.Struct:
				for i := range value.NumField() {
					if field := value.Type().Field(i); field.IsExported() && !slices.Contains(notInID, field.Name) {
						vary(path+"."+field.Name, value.Field(i))
					}
				}
				return
			case value.CanInt():
				value.SetInt(1)
			default:
				samples := []any{true, "a", []string{"a"}, diag.Name("a"), indexname.Alias, []access.Means{access.MakingToken}}
				hasType := func(sample any) bool { return reflect.TypeOf(sample) == value.Type() }
				value.Set(reflect.ValueOf(samples[slices.IndexFunc(samples, hasType)]))
			}
			if same, found := ids[answer.ID()]; found {
				t.Errorf("setting %s gives the same ID as setting %s", path, same)
			}
			ids[answer.ID()] = path
			value.SetZero()
		}
		vary(fmt.Sprintf("%T", answer), reflect.ValueOf(answer).Elem())
	}
}
