package item

import (
	"fmt"

	"github.com/go-json-experiment/json"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// Bodies are those of items, by name.
type Bodies[B Body[B]] map[string]B

func (bodies Bodies[B]) Only(names []string) Bodies[B] {
	chosen := make(Bodies[B], len(names))
	for _, name := range names {
		chosen[name] = bodies[name]
	}
	return chosen
}

// HasSame reports whether there is an item of this name, and it means what body does.
func (bodies Bodies[B]) HasSame(name string, body B) bool {
	own, found := bodies[name]
	return found && own.Same(body)
}

// Texts gives the Text of each body, by name.
func Texts[B Body[B]](bodies map[string]B) map[string]string {
	texts := make(map[string]string, len(bodies))
	names := lists.SortedKeys(bodies)
	for i, text := range work.Map(names, func(name string) string { return bodies[name].Text() }) {
		texts[names[i]] = text
	}
	return texts
}

// MarshalJSON gives the form that a set's private data has.
func (bodies Bodies[B]) MarshalJSON() ([]byte, error) {
	return json.Marshal(Texts(bodies), json.Deterministic(true))
}

func (bodies *Bodies[B]) UnmarshalJSON(data []byte) error {
	var texts map[string]string
	if err := json.Unmarshal(data, &texts); err != nil {
		return err
	}
	*bodies = make(Bodies[B], len(texts))
	for name, text := range texts {
		var parsed B
		parsed, problems := parsed.ParseText(text)
		if len(problems) > 0 {
			return fmt.Errorf("%s %q: %w", parsed.Noun(), name, problems[0])
		}
		(*bodies)[name] = parsed
	}
	return nil
}
