package simulator

import (
	"net/http"
	"slices"
	"strings"
)

func (s *Server) getInfo(call) (response, error) {
	flavor, uuid := "default", s.config.ClusterUUID
	if s.dialect.serverless {
		flavor = "serverless"
	}
	if s.unrecovered.Load() {
		uuid = "_na_" // the name is in the node's own settings, but the UUID is in the cluster state
	}
	return jsonResponse(http.StatusOK, struct {
		ClusterName string            `json:"cluster_name"`
		ClusterUUID string            `json:"cluster_uuid"`
		Version     map[string]string `json:"version"`
	}{s.config.ClusterName, uuid, map[string]string{"number": s.config.Profile.Version, "build_flavor": flavor}}), nil
}

func (s *Server) getLicense(call) (response, error) {
	type summary struct {
		Type   string `json:"type"`
		Status string `json:"status"`
	}
	summaries := map[Licence]summary{
		Enterprise: {"enterprise", "active"},
		Basic:      {"basic", "active"},
		Lapsed:     {"platinum", "expired"},
	}
	return jsonResponse(http.StatusOK, map[string]summary{"license": summaries[s.licence()]}), nil
}

func (*Server) describeCaller(c call) (response, error) {
	return jsonResponse(http.StatusOK, struct {
		Username string `json:"username"`
		userProfile
		Method authMethod `json:"authentication_type"`
	}{c.caller.Username, c.caller.profile(), c.caller.method}), nil
}

// clearCaches answers as a cluster of one node. The simulator caches nothing.
func (s *Server) clearCaches(call) (response, error) {
	return jsonResponse(http.StatusOK, struct {
		Nodes       map[string]int `json:"_nodes"`
		ClusterName string         `json:"cluster_name"`
	}{map[string]int{"total": 1, "successful": 1, "failed": 0}, s.config.ClusterName}), nil
}

// getRealmSettings shows only the realms of a node's settings. Like a test node, it has the JWT realm "sso".
func (*Server) getRealmSettings(call) (response, error) {
	settings := freeObject{"order": "1"}
	for _, key := range slices.Backward(strings.Split("nodes.only.settings.xpack.security.authc.realms.jwt.sso", ".")) {
		settings = freeObject{key: settings}
	}
	settings["_nodes"] = freeObject{"total": 1, "successful": 1, "failed": 0}
	return jsonResponse(http.StatusOK, settings), nil
}
