package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"

	"terraform-provider-esroles/internal/testing/node"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

// A cluster is a server behind a proxy, which shows what the provider sends.
type cluster struct {
	*proxy.Proxy
	title                   string
	url, username, password string
	stop                    func()
}

// startCluster starts a real node of the version, or the simulator if the version is empty.
func startCluster(version string) (*cluster, error) {
	if version == "" {
		front := proxy.New(simulator.New(simulator.Config{}))
		server := httptest.NewServer(front)
		return &cluster{
			Proxy: front, title: "A simulated Elasticsearch", stop: server.Close,
			url: server.URL, username: simulator.Username, password: simulator.Password,
		}, nil
	}
	n, err := node.Start(context.Background(), node.Config{Version: version})
	if err != nil {
		return nil, err
	}
	endpoint, err := url.Parse(n.URL)
	if err != nil {
		n.Stop()
		return nil, err
	}
	front := proxy.New(proxy.Remote(endpoint, nil))
	server := httptest.NewServer(front)
	return &cluster{
		Proxy: front, title: "A real Elasticsearch " + version, stop: func() { server.Close(); n.Stop() },
		url: server.URL, username: node.Username, password: node.Password,
	}, nil
}

// putRole writes a role as someone would who goes around Terraform.
func (c *cluster) putRole(name, body string) error {
	request, err := http.NewRequest(http.MethodPut, c.url+"/_security/role/"+name, strings.NewReader(body))
	if err != nil {
		return err
	}
	request.SetBasicAuth(c.username, c.password)
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		answer, _ := io.ReadAll(response.Body)
		return fmt.Errorf("writing the role %s: %s: %s", name, response.Status, answer)
	}
	return nil
}
