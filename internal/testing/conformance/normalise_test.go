package conformance

import (
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
)

// This file is all that the simulator's answers may differ in, besides the order of keys.

type object = map[string]any

type outcome struct {
	Status int
	Signed bool // by X-Elastic-Product
	Body   object
}

func (s step) normalise(from client, got answer) outcome {
	body := decode[object](from.t, strings.ReplaceAll(got.body, from.prefix, "§"))
	if failure, failed := body["error"]; failed {
		body["error"] = gistOf(failure)
	}
	perRole, _ := at(body, "errors.details").(object)
	for name, failure := range perRole {
		perRole[name] = gistOf(failure)
	}
	if s.view != nil && got.status == http.StatusOK {
		body = s.view(body)
	}
	return outcome{got.status, got.header.Get("X-Elastic-Product") == "Elasticsearch", body}
}

// meaningfulPhrases are the wording that the provider reads, or that tells one refusal from another.
var meaningfulPhrases = regexp.MustCompile(strings.Join([]string{
	`\[roles\] failed to parse field \[.*\]`,
	` for uri \[[^\]]*\]`,
	`unrecognized parameter: \[\w+\]`,
	`unexpected field \[\w+\]`,
	`unknown (cluster|index) privilege \[\w+\]`,
	`action \[[^\]]*\] is unauthorized`,
	`missing authentication credentials`,
	`unable to authenticate user \[[^\]]*\]`,
	`is reserved`,
}, "|"))

// gist is an error without its wording. A refusal by the REST layer is a string, and has no type.
type gist struct {
	Type, RootType any
	Phrases        []string
}

func gistOf(failure any) gist {
	if text, isText := failure.(string); isText {
		return gist{Phrases: meaningfulPhrases.FindAllString(text, -1)}
	}
	found := gist{Type: at(failure, "type")}
	if found.Type == "parsing_exception" {
		// The causes are details of the parser of role mappings, which the provider only passes on.
		return found
	}
	for cause := failure; cause != nil; cause = at(cause, "caused_by") {
		reason, _ := at(cause, "reason").(string)
		found.RootType = at(cause, "type")
		found.Phrases = append(found.Phrases, meaningfulPhrases.FindAllString(reason, -1)...)
	}
	return found
}

// at follows a dotted path, and gives nil where there is none.
func at(value any, path string) any {
	for key := range strings.SplitSeq(path, ".") {
		members, _ := value.(object)
		value = members[key]
	}
	return value
}

// A view cuts a successful answer down to what does not depend on the node or on its other users.
type view func(object) object

func only(paths ...string) view {
	return func(body object) object {
		kept := object{}
		for _, path := range paths {
			kept[path] = at(body, path)
		}
		return kept
	}
}

func ownEntries(body object) object {
	maps.DeleteFunc(body, func(name string, _ any) bool { return !strings.HasPrefix(name, "§") })
	return body
}

// ownAndBuiltInRoles leaves out what a built-in role grants, which the simulator makes up.
func ownAndBuiltInRoles(body object) object {
	kept := ownEntries(maps.Clone(body))
	for name, role := range body {
		if at(role, "metadata._reserved") == true {
			kept[name] = "built in"
		}
	}
	return kept
}

// inAnyOrder is for an object whose values are lists of names.
func inAnyOrder(body object) object {
	for key, value := range body {
		var names []string
		items, _ := value.([]any)
		for _, item := range items {
			name, _ := item.(string)
			names = append(names, name)
		}
		slices.Sort(names)
		body[key] = names
	}
	return body
}
