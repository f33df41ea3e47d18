package connection

import (
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"terraform-provider-esroles/internal/lists"
)

const (
	authorizationHeader        = "Authorization"
	clientAuthenticationHeader = "ES-Client-Authentication"

	controlCharacterRemedy = "Remove it; trimspace() drops the line break at the end of a file"
	colonRemedy            = "Give the name alone, and the password in password"
	headerNameRemedy       = "Use letters, digits and hyphens, with no colon or space"
)

var headerName = regexp.MustCompile("^[A-Za-z0-9!#$%&'*+.^_`|~-]+$")

// transportHeaders describe how a body travels, which only the HTTP client can know.
var transportHeaders = []string{"Accept-Encoding", "Content-Encoding", "Content-Length", "Transfer-Encoding"}

// header gives what is sent with every request: the credentials and the extra headers.
func (r *resolver) header() http.Header {
	header := http.Header{}
	if authorization := r.authorization(); authorization != "" {
		header.Set(authorizationHeader, authorization)
	}
	if secret, ok := r.get(ESClientAuthentication); ok {
		r.requirePartner(secret, BearerToken)
		header.Set(clientAuthenticationHeader, "SharedSecret "+r.headerText(secret))
	}
	extra := r.block.Headers
	for _, name := range lists.SortedKeys(extra) {
		r.addExtraHeader(header, name, extra[name])
	}
	return header
}

// authorization is empty without credentials: a client certificate or a proxy may sign in instead.
func (r *resolver) authorization() string {
	given, _ := r.get(Username, Password, APIKey, BearerToken)
	switch given.argument {
	case Username:
		r.requirePartner(given, Password)
		if strings.Contains(given.text, ":") {
			r.report(given, "holds a colon, which basic authentication cannot carry", colonRemedy)
		}
		password, _ := r.get(Password)
		return "Basic " + encodeBase64(r.headerText(given)+":"+password.text)
	case Password:
		r.requirePartner(given, Username)
		return ""
	case APIKey:
		key := r.headerText(given)
		if strings.Contains(key, ":") { // id:key, as base64 has no colon
			key = encodeBase64(key)
		}
		return "ApiKey " + key
	case BearerToken:
		return "Bearer " + r.headerText(given)
	default:
		return ""
	}
}

// requirePartner reports a setting that is of no use without one of the partners.
func (r *resolver) requirePartner(given setting, partners ...Argument) {
	if r.has(partners...) {
		return
	}
	var arguments, variables []string
	for _, partner := range partners {
		arguments = append(arguments, string(partner))
		variables = append(variables, partner.Variable())
	}
	remedy := "Set " + strings.Join(slices.Concat(arguments, variables), " or ")
	r.report(given, "is set without "+strings.Join(arguments, " or "), remedy)
}

func (r *resolver) headerText(given setting) string {
	if strings.ContainsFunc(given.text, unicode.IsControl) {
		r.report(given, "holds a line break or another control character", controlCharacterRemedy)
	}
	return strings.TrimSpace(given.text)
}

func (r *resolver) addExtraHeader(header http.Header, name string, value *string) {
	headers := setting{argument: Headers}
	switch {
	case !headerName.MatchString(name): // not quoted: it may be a whole header, secret and all
		r.report(headers, "has a key that is not a header's name", headerNameRemedy)
	case value == nil:
		r.report(headers, "has a null for "+name, `Remove it, or give "" to send nothing`)
	case *value == "":
	case strings.ContainsFunc(*value, unicode.IsControl):
		r.report(headers, "has a line break or another control character in "+name, controlCharacterRemedy)
	case slices.Contains(transportHeaders, http.CanonicalHeaderKey(name)):
		r.report(headers, "sets "+name+", which the provider manages", "Remove it")
	case header.Get(name) == "":
		header.Set(name, strings.TrimSpace(*value))
	case strings.EqualFold(name, authorizationHeader) && !r.has(Headers):
		// Already reported, as a second way to sign in.
	default:
		r.report(headers, "sets "+name+", which is already set", "Keep one; header names ignore case")
	}
}

func hasAuthorization(headers map[string]*string) bool {
	for name, value := range headers {
		if strings.EqualFold(name, authorizationHeader) && value != nil && *value != "" {
			return true
		}
	}
	return false
}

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
	return lists.SortedSet(found)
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
