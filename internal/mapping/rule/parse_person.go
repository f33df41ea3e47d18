package rule

import (
	"errors"
	"fmt"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"terraform-provider-esroles/internal/jsontree"
)

const examplePerson = `{"username": "ann", "groups": ["hr"], "dn": "cn=ann", "realm": "sso", "metadata": {}}`

// ParsePerson reads a person from JSON. Every key may be left out.
func ParsePerson(text string) (Person, error) {
	var written struct {
		Username string                    `json:"username"`
		Groups   []string                  `json:"groups"`
		DN       string                    `json:"dn"`
		Realm    string                    `json:"realm"`
		Metadata map[string]jsontext.Value `json:"metadata"`
	}
	document, err := jsontree.Parse(text)
	if err == nil {
		err = json.Unmarshal([]byte(text), &written, json.RejectUnknownMembers(true))
	}
	if wrong, isOfShape := errors.AsType[*json.SemanticError](err); isOfShape && wrong.JSONPointer != "" {
		return Person{}, fmt.Errorf("%q is unknown, or has the wrong type. Write a person such as %s",
			strings.TrimPrefix(string(wrong.JSONPointer), "/"), examplePerson)
	}
	if err != nil || document.Kind != jsontree.Object {
		return Person{}, fmt.Errorf("it is not a JSON object. Write a person such as %s", examplePerson)
	}
	return Person{written.Username, written.DN, written.Realm, written.Groups, document.Get("metadata")}, nil
}
