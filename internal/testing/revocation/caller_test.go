package revocation

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/node"
)

// caller sends requests straight to a node, past Terraform.
type caller struct{ name, authorization string }

var admin = nativeUser(node.Username, node.Password)

func nativeUser(name, password string) caller {
	return caller{name, "Basic " + base64.StdEncoding.EncodeToString([]byte(name+":"+password))}
}

// member signs in with a JWT, and so has the roles that the mappings give.
func member(name, group string) caller {
	return caller{name, "Bearer " + node.Token(map[string]any{"sub": name, "groups": []string{group}})}
}

// send takes a 404 for an answer, since it says that something is gone.
func (c caller) send(method, url, body string) ([]byte, error) {
	request, err := http.NewRequest(method, url, strings.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header = http.Header{"Authorization": {c.authorization}, "Content-Type": {"application/json"}}
	response, err := (&http.Client{Timeout: patience}).Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if response.StatusCode != http.StatusOK && response.StatusCode != http.StatusNotFound {
		return nil, fmt.Errorf("%s %s as %s: HTTP %d: %s", method, url, c.name, response.StatusCode, answer)
	}
	return answer, err
}

func (c caller) mustSend(t *testing.T, method, url, body string) []byte {
	t.Helper()
	answer, err := c.send(method, url, body)
	check(t, err)
	return answer
}

func decode[T any](t *testing.T, answer []byte) (value T) {
	t.Helper()
	check(t, json.Unmarshal(answer, &value))
	return value
}
