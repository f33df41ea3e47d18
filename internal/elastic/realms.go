package elastic

import (
	"context"
	"net/http"
)

// realmsPath asks for the one setting that every realm must have.
const realmsPath = "/_nodes/settings?filter_path=_nodes,nodes.*.settings.xpack.security.authc.realms.*.*.order"

// ConfiguredRealms gives the type of each realm in any node's settings, by name. The server adds others of its own.
// It needs the monitor privilege, and gives nil unless every node has answered.
func (c *Client) ConfiguredRealms(ctx context.Context) (map[string]string, error) {
	type settings struct {
		XPack struct {
			Security struct {
				Authc struct {
					Realms map[string]map[string]struct{} `json:"realms"`
				} `json:"authc"`
			} `json:"security"`
		} `json:"xpack"`
	}
	type nodesAnswer struct {
		Count struct {
			Successful int `json:"successful"`
			Failed     int `json:"failed"`
		} `json:"_nodes"`
		Nodes map[string]struct {
			Settings settings `json:"settings"`
		} `json:"nodes"`
	}
	answer, _, err := call[nodesAnswer](ctx, c, http.MethodGet, realmsPath, nil)
	if err != nil || answer.Count.Successful == 0 || answer.Count.Failed > 0 {
		return nil, err
	}
	types := map[string]string{}
	for _, node := range answer.Nodes {
		for realmType, realms := range node.Settings.XPack.Security.Authc.Realms {
			for name := range realms {
				types[name] = realmType
			}
		}
	}
	return types, nil
}
