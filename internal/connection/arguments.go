package connection

import "strings"

// Arguments are what the provider block says. An empty string or list is the same as
// an absent one, so that a module can pass on a variable whose default is empty.
type Arguments struct {
	Strings map[Argument]string    // also booleans and numbers, spelt as in the environment
	Lists   map[Argument][]*string // a nil element is a null
	Headers map[string]*string     // a nil element is a null
}

// Argument is the name of an argument of the provider block.
// A new one needs only a constant here and an entry in the provider's schema.
type Argument string

const (
	Endpoints              Argument = "endpoints"
	CloudID                Argument = "cloud_id"
	AllowedClusters        Argument = "allowed_clusters"
	Username               Argument = "username"
	Password               Argument = "password"
	APIKey                 Argument = "api_key"
	BearerToken            Argument = "bearer_token"
	ESClientAuthentication Argument = "es_client_authentication"
	Headers                Argument = "headers"
	Insecure               Argument = "insecure"
	CAFile                 Argument = "ca_file"
	CAData                 Argument = "ca_data"
	CAFingerprint          Argument = "ca_fingerprint"
	TLSServerName          Argument = "tls_server_name"
	CertFile               Argument = "cert_file"
	CertData               Argument = "cert_data"
	KeyFile                Argument = "key_file"
	KeyData                Argument = "key_data"
	RequestTimeout         Argument = "request_timeout"
	MaxRetries             Argument = "max_retries"
)

// Variable is the environment variable that the argument falls back to. Headers has none.
func (a Argument) Variable() string { return "ELASTICSEARCH_" + strings.ToUpper(string(a)) }

// has reports whether the block sets the argument.
func (a Arguments) has(argument Argument) bool {
	if argument == Headers { // only as a way to sign in: other headers compete with nothing
		return hasAuthorization(a.Headers)
	}
	return a.Strings[argument] != "" || len(a.Lists[argument]) > 0
}
