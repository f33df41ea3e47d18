package connection

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// shortestHeaderSecret spares extra headers such as "1" and "true", whose redaction would garble every error.
const shortestHeaderSecret = 6

// secrets lists what a server or a proxy receives and might repeat in an error.
func secrets(header http.Header, lookupEnv LookupEnv) []string {
	var found []string
	for name := range header {
		value := header.Get(name)
		switch {
		case strings.HasSuffix(name, authorizationHeader), strings.EqualFold(name, clientAuthenticationHeader):
			_, credentials, _ := strings.Cut(value, " ") // after the scheme
			found = append(append(found, value), spellings(strings.TrimSpace(credentials))...)
		case len(value) >= shortestHeaderSecret:
			found = append(found, value)
		}
	}
	for _, name := range []string{"HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"} {
		proxy, _ := lookupEnv(name)
		found = append(found, spellings(proxyCredentials(proxy))...)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// spellings gives credentials as they are sent and, if they are base64(id:secret), as a server decodes them.
func spellings(credentials string) []string {
	if credentials == "" {
		return nil
	}
	pair, ok := decodeBase64(credentials)
	if _, secret, _ := strings.Cut(pair, ":"); ok && secret != "" {
		return []string{credentials, pair, secret}
	}
	return []string{credentials}
}

// proxyCredentials gives what net/http sends to the proxy with this address, if anything.
func proxyCredentials(address string) string {
	if !strings.Contains(address, "://") {
		address = "http://" + address
	}
	proxy, err := url.Parse(address)
	if err != nil || proxy.User == nil {
		return ""
	}
	password, _ := proxy.User.Password()
	return encodeBase64(proxy.User.Username() + ":" + password)
}
