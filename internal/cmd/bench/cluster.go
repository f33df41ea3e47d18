package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/testing/node"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

const (
	rolesPath    = "/_security/role"
	mappingsPath = "/_security/role_mapping"
)

// cluster is the server that every run uses. The benchmark's own requests go to it directly, and are not counted.
type cluster struct {
	http.Handler
	title              string
	username, password string
	stop               func()
}

// startCluster starts a real node of the version, or the simulator if the version is empty.
func startCluster(version string) (cluster, error) {
	if version == "" {
		server := simulator.New(simulator.Config{})
		return cluster{server, "the simulator", simulator.Username, simulator.Password, func() {}}, nil
	}
	n, err := node.Start(context.Background(), node.Config{Version: version, Heap: "3g"})
	if err != nil {
		return cluster{}, err
	}
	endpoint, err := url.Parse(n.URL)
	if err != nil {
		n.Stop()
		return cluster{}, err
	}
	return cluster{proxy.Remote(endpoint, nil), "Elasticsearch " + version, node.Username, node.Password, n.Stop}, nil
}

func (c cluster) send(method, path, body string) ([]byte, error) {
	request := httptest.NewRequest(method, path, strings.NewReader(body))
	request.SetBasicAuth(c.username, c.password)
	request.Header.Set("Content-Type", "application/json")
	answer := httptest.NewRecorder()
	c.ServeHTTP(answer, request)
	if answer.Code != http.StatusOK && answer.Code != http.StatusNotFound {
		return nil, fmt.Errorf("%s %s: HTTP %d: %s", method, path, answer.Code, answer.Body)
	}
	return answer.Body.Bytes(), nil
}

// refresh deletes what does not exist, which makes all earlier writes under the path visible.
func (c cluster) refresh(path string) error {
	_, err := c.send(http.MethodDelete, path+"/absent?refresh=true", "")
	return err
}

func (c cluster) seedRoles(count int) error {
	for i := range count {
		name := teamName(i)
		if _, err := c.send(http.MethodPut, rolesPath+"/"+name+"?refresh=false", roleBody(name)); err != nil {
			return err
		}
	}
	return c.refresh(rolesPath)
}

// clear deletes the roles, mappings or users that a run has left under the path, and counts them.
func (c cluster) clear(path string) (int, error) {
	if err := c.refresh(path); err != nil {
		return 0, err
	}
	listing, err := c.send(http.MethodGet, path, "")
	if err != nil {
		return 0, err
	}
	var stored map[string]json.RawMessage
	if err := json.Unmarshal(listing, &stored); err != nil {
		return 0, err
	}
	maps.DeleteFunc(stored, func(name string, _ json.RawMessage) bool { return !strings.HasPrefix(name, teamPrefix) })
	names := slices.Collect(maps.Keys(stored))
	err = each(len(names), func(i int) error {
		_, err := c.send(http.MethodDelete, path+"/"+names[i]+"?refresh=false", "")
		return err
	})
	return len(names), errors.Join(err, c.refresh(path))
}
