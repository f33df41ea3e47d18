package simulator

import "net/http"

const infoBody = `{
  "name": "simulator-0",
  "cluster_name": "simulator",
  "cluster_uuid": "c2ltdWxhdG9yLWNsdXN0ZQ",
  "version": {
    "number": "9.5.0",
    "build_flavor": "default",
    "build_type": "tar",
    "build_snapshot": false,
    "minimum_wire_compatibility_version": "8.19.0",
    "minimum_index_compatibility_version": "8.0.0"
  },
  "tagline": "You Know, for Search"
}`

const licenseBody = `{
  "license": {
    "status": "active",
    "uid": "00000000-0000-4000-8000-000000000000",
    "type": "enterprise",
    "expiry_date_in_millis": 4102444800000,
    "issued_to": "simulator",
    "issuer": "simulator"
  }
}`

const featuresBody = `{
  "build": {"hash": "simulator", "date": "2026-01-01T00:00:00.000Z"},
  "license": {
    "uid": "00000000-0000-4000-8000-000000000000",
    "type": "enterprise",
    "mode": "enterprise",
    "status": "active",
    "expiry_date_in_millis": 4102444800000
  },
  "features": {"security": {"available": true, "enabled": true}},
  "tagline": "You know, for X"
}`

func (*Server) getInfo(call) (response, error) {
	return renderedResponse(http.StatusOK, []byte(infoBody)), nil
}

func (*Server) getLicense(call) (response, error) {
	return renderedResponse(http.StatusOK, []byte(licenseBody)), nil
}

func (*Server) getFeatures(call) (response, error) {
	return renderedResponse(http.StatusOK, []byte(featuresBody)), nil
}
