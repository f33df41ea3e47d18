package connection

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"net/url"
	"strconv"
	"strings"
)

const endpointExample = "such as https://localhost:9200"

var noEndpointsRemedy = fmt.Sprintf("Set it or %s to URLs %s, or set %s or %s",
	Endpoints.Variable(), endpointExample, CloudID, CloudID.Variable())

func (r *resolver) endpoints() []*url.URL {
	if given, ok := r.get(CloudID); ok {
		endpoint, ok := parseCloudID(given.text)
		if !ok {
			r.report(given, "is not a Cloud ID", "Copy it whole from the deployment's page in Elastic Cloud")
			return nil
		}
		return []*url.URL{endpoint}
	}

	given, ok := r.get(Endpoints)
	if !ok {
		r.report(setting{argument: Endpoints}, "is not set, and there is no default host", noEndpointsRemedy)
		return nil
	}
	given.text = strings.Trim(given.text, ", ") // forgives a comma at either end of the variable
	var endpoints []*url.URL
	for i, element := range r.list(given) {
		endpoint, problem := parseEndpoint(element)
		if problem != nil {
			r.report(given, fmt.Sprintf("has %s in entry %d", problem.what, i+1), problem.remedy)
			continue
		}
		endpoints = append(endpoints, endpoint)
	}
	return endpoints
}

type endpointProblem struct{ what, remedy string }

func parseEndpoint(element *string) (*url.URL, *endpointProblem) {
	if element == nil {
		return nil, &endpointProblem{"a null", "Remove it, for example with compact()"}
	}
	text := strings.TrimSpace(*element)
	scheme, _, _ := strings.Cut(strings.ToLower(text), "://")
	switch {
	case text == "":
		return nil, &endpointProblem{"an empty string", "Remove it, or give a URL " + endpointExample}
	case strings.Contains(text, "@"): // checked on the text, as a password with a slash parses as a path
		return nil, &endpointProblem{"credentials", "Take them out of the URL, and set username and password"}
	case scheme != "http" && scheme != "https":
		return nil, &endpointProblem{"no http or https scheme", "Give a URL " + endpointExample}
	case strings.ContainsAny(text, "?#"):
		return nil, &endpointProblem{"a query or a fragment", "End the URL at its port or its path prefix"}
	case strings.Count(text, "://") > 1:
		return nil, &endpointProblem{"several URLs", "Give each an entry of its own"}
	}
	endpoint, err := url.Parse(text)
	if err != nil || endpoint.Hostname() == "" || !isPort(cmp.Or(endpoint.Port(), httpsPort)) {
		return nil, &endpointProblem{"a malformed URL", "Give a URL " + endpointExample}
	}
	return endpoint, nil
}

const httpsPort = "443"

func isPort(text string) bool {
	port, err := strconv.ParseUint(text, 10, 16)
	return err == nil && port > 0
}

// parseCloudID reads label:base64(domain$elasticsearch$kibana). The label is optional
// and may hold colons. A port after the cluster's ID beats one after the domain.
func parseCloudID(id string) (*url.URL, bool) {
	decoded, ok := decodeBase64(strings.TrimSpace(id[strings.LastIndex(id, ":")+1:]))
	parts := strings.Split(decoded, "$")
	if !ok || len(parts) < 2 {
		return nil, false
	}
	domain, domainPort, _ := strings.Cut(parts[0], ":")
	cluster, clusterPort, _ := strings.Cut(parts[1], ":")
	host := cluster + "." + domain
	if port := cmp.Or(clusterPort, domainPort, httpsPort); port != httpsPort {
		host += ":" + port
	}
	endpoint, problem := parseEndpoint(new("https://" + host))
	isBareHost := problem == nil && endpoint.Host == host
	return endpoint, isBareHost && cluster != "" && domain != ""
}

func encodeBase64(text string) string { return base64.StdEncoding.EncodeToString([]byte(text)) }

// decodeBase64 does not insist on the padding, which is often lost in copying.
func decodeBase64(encoded string) (string, bool) {
	decoded, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(encoded, "="))
	return string(decoded), err == nil
}

// allowedClusters never skips a bad entry: a list that ended up empty would allow every cluster.
func (r *resolver) allowedClusters() []string {
	given, ok := r.get(AllowedClusters)
	if !ok {
		return nil
	}
	const remedy = "Remove it, or give the cluster_name or cluster_uuid that GET / shows"
	var clusters []string
	for i, element := range r.list(given) {
		switch {
		case element == nil:
			r.report(given, fmt.Sprintf("has a null in entry %d", i+1), remedy)
		case strings.TrimSpace(*element) == "":
			r.report(given, fmt.Sprintf("has an empty string in entry %d", i+1), remedy)
		default:
			clusters = append(clusters, strings.TrimSpace(*element))
		}
	}
	return clusters
}
