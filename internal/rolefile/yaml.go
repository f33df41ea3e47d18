package rolefile

import (
	"errors"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v4"
	"go.yaml.in/yaml/v4/plugin/loaderlimits"

	"terraform-provider-esroles/internal/jsontree"
)

const (
	unquotedStar = "a * outside quotes starts a YAML alias, which Elasticsearch does not expand. " +
		"Put a pattern in quotes, or write the value out."
	taggedValue      = "a ! outside quotes starts a YAML tag. Remove the tag, or put the value in quotes."
	invalidSinceLine = "not valid YAML: %s, %s that starts on line %d."
)

// parseYAML gives every document that is not empty.
func parseYAML(text string) ([]node, Refusal) {
	// The library's limit stops deep text early. It counts blocks and brackets apart, so convertYAML checks the sum.
	limit := loaderlimits.DepthFunc(func(depth int, _ *yaml.DepthContext) error {
		if depth > jsontree.MaxDepth {
			return jsontree.ErrTooDeep
		}
		return nil
	})
	loader, err := yaml.NewLoader(strings.NewReader(text), yaml.WithPlugin(loaderlimits.New(limit)))
	var documents []node
	for err == nil {
		var loaded yaml.Node
		err = loader.Load(&loaded)
		for _, root := range loaded.Content {
			document, problems := convertYAML(root, 1)
			if problems != nil {
				return nil, problems
			}
			// A null that is written out is not empty: it is what jq and yq print for a key that is missing.
			if !document.isBlank {
				documents = append(documents, document)
			}
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, yamlProblem(text, err)
	}
	return documents, nil
}

// tabIndent matches a tab in the indent of a line, list dashes included.
var tabIndent = regexp.MustCompile(`^[ -]*\t`)

// yamlProblem passes on the library's message only where that quotes nothing from the text.
func yamlProblem(text string, err error) Refusal {
	failure, located := errors.AsType[*yaml.LoadError](err)
	if !located {
		return refuse(1, "not valid YAML.")
	}
	line := max(failure.Mark.Line, 1)
	switch {
	case failure.Message == jsontree.ErrTooDeep.Error():
		return tooDeep(line)
	case strings.HasPrefix(failure.Message, "unknown anchor"), failure.ContextMsg == "while scanning an alias":
		return refuse(line, unquotedStar)
	case strings.Contains(failure.Message, "YAML tag"):
		return refuse(line, "a ! outside quotes starts a YAML tag. Put the value in quotes.")
	case tabIndent.MatchString(lineOf(text, line)):
		return refuse(line, "the line is indented with a tab, which YAML forbids. Indent with spaces.")
	case failure.ContextMark.Line > 0 && failure.ContextMark.Line != line:
		return refuse(line, invalidSinceLine, failure.Message, failure.ContextMsg, failure.ContextMark.Line)
	default:
		return refuse(line, "not valid YAML: %s.", failure.Message)
	}
}

func convertYAML(y *yaml.Node, depth int) (node, Refusal) {
	switch {
	case y.Kind == yaml.AliasNode:
		return node{line: y.Line, problem: unquotedStar}, nil
	case hasForeignTag(y):
		return node{line: y.Line, problem: taggedValue}, nil
	case y.Kind == yaml.ScalarNode:
		return convertScalar(y), nil
	case depth > jsontree.MaxDepth:
		return node{}, tooDeep(y.Line)
	case y.Kind == yaml.MappingNode:
		return convertMapping(y, depth)
	}
	list := node{kind: jsontree.Array, line: y.Line, children: make([]node, len(y.Content)), isFlow: isFlow(y)}
	for i, item := range y.Content {
		var problems Refusal
		if list.children[i], problems = convertYAML(item, depth+1); problems != nil {
			return node{}, problems
		}
	}
	return list, nil
}

func isFlow(y *yaml.Node) bool { return y.Style&yaml.FlowStyle != 0 }

// hasForeignTag is true of any tag but one that marks a scalar as a string.
func hasForeignTag(y *yaml.Node) bool {
	isString := y.Kind == yaml.ScalarNode && y.Tag == "!!str"
	return y.Style&yaml.TaggedStyle != 0 && !isString
}

func convertMapping(y *yaml.Node, depth int) (node, Refusal) {
	object := node{kind: jsontree.Object, line: y.Line, children: make([]node, len(y.Content)/2), isFlow: isFlow(y)}
	for i := range object.children {
		key := y.Content[2*i]
		isMissing := key.Value == "" && key.Style == 0
		if key.Kind != yaml.ScalarNode || hasForeignTag(key) || isMissing {
			return node{}, refuse(key.Line, "a key is not plain text. Put it in quotes.")
		}
		member, problems := convertYAML(y.Content[2*i+1], depth+1)
		if problems != nil {
			return node{}, problems
		}
		if key.Tag == "!!merge" {
			member = node{problem: "Elasticsearch does not expand a YAML merge key. Write the keys out."}
		}
		member.key, member.line = key.Value, key.Line
		object.children[i] = member
	}
	return object, nil
}

func convertScalar(y *yaml.Node) node {
	if y.Style != 0 { // quoted, a block, or tagged as a string
		return node{kind: jsontree.String, line: y.Line, text: y.Value}
	}
	value := readPlain(y.Value)
	n := node{kind: value.Kind, line: y.Line, text: value.Text, plain: y.Value, isBlank: y.Value == ""}
	if value.Kind == jsontree.Absent {
		n.problem = unusableNumber
	}
	return n
}
