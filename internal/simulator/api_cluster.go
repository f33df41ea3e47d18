package simulator

import "net/http"

func (s *Server) getInfo(call) (response, error) {
	type build struct {
		Number      string `json:"number"`
		Flavor      string `json:"build_flavor"`
		Type        string `json:"build_type"`
		Snapshot    bool   `json:"build_snapshot"`
		OldestWire  string `json:"minimum_wire_compatibility_version"`
		OldestIndex string `json:"minimum_index_compatibility_version"`
	}
	running := build{
		Number:      s.config.Profile.Version,
		Flavor:      "default",
		Type:        "tar",
		OldestWire:  "8.19.0",
		OldestIndex: "8.0.0",
	}
	switch v := s.dialect.version; {
	case s.dialect.serverless:
		running.Flavor, running.Type = "serverless", "docker"
	case v.major == 8:
		running.OldestWire, running.OldestIndex = "7.17.0", "7.0.0"
	case v.major == 9 && v.minor == 0:
		running.OldestWire = "8.18.0"
	}
	uuid := s.config.ClusterUUID
	if s.unrecovered.Load() {
		uuid = "_na_" // the name is in the node's own settings, but the UUID is in the cluster state
	}
	return jsonResponse(http.StatusOK, struct {
		Name        string `json:"name"`
		ClusterName string `json:"cluster_name"`
		ClusterUUID string `json:"cluster_uuid"`
		Version     build  `json:"version"`
		Tagline     string `json:"tagline"`
	}{"simulator-0", s.config.ClusterName, uuid, running, "You Know, for Search"}), nil
}

// licenceSummary is what /_license and /_xpack both say of a licence.
type licenceSummary struct {
	UID          string `json:"uid"`
	Type         string `json:"type"`
	Status       string `json:"status"`
	ExpiryMillis int64  `json:"expiry_date_in_millis,omitempty"`
}

func (l Licence) summary() licenceSummary {
	const (
		uid                = "00000000-0000-4000-8000-000000000000"
		year2020, year2100 = 1577836800000, 4102444800000
	)
	switch l {
	case Basic:
		return licenceSummary{UID: uid, Type: "basic", Status: "active"}
	case Lapsed:
		return licenceSummary{UID: uid, Type: "platinum", Status: "expired", ExpiryMillis: year2020}
	default:
		return licenceSummary{UID: uid, Type: "enterprise", Status: "active", ExpiryMillis: year2100}
	}
}

func (s *Server) getLicense(call) (response, error) {
	type licence struct {
		licenceSummary
		IssuedTo string `json:"issued_to"`
		Issuer   string `json:"issuer"`
	}
	installed := licence{s.licence().summary(), "simulator", "simulator"}
	return jsonResponse(http.StatusOK, map[string]licence{"license": installed}), nil
}

func (s *Server) getFeatures(call) (response, error) {
	type licence struct {
		licenceSummary
		Mode string `json:"mode"`
	}
	type state struct {
		Available bool `json:"available"`
		Enabled   bool `json:"enabled"`
	}
	summary := s.licence().summary()
	return jsonResponse(http.StatusOK, struct {
		Build    map[string]string `json:"build"`
		Licence  licence           `json:"license"`
		Features map[string]state  `json:"features"`
		Tagline  string            `json:"tagline"`
	}{
		Build:    map[string]string{"hash": "simulator", "date": "2026-01-01T00:00:00.000Z"},
		Licence:  licence{summary, summary.Type},
		Features: map[string]state{"security": {Available: true, Enabled: !s.config.Profile.SecurityOff}},
		Tagline:  "You know, for X",
	}), nil
}
