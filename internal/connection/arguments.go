package connection

import (
	"strconv"
	"strings"
)

// Arguments are what the provider block says. An empty string or list is the same as
// an absent one, so that a module can pass on a variable whose default is empty.
type Arguments struct {
	Endpoints []*string // a nil element is a null
	CloudID   string

	AllowedClusters []*string // a nil element is a null

	Username, Password     string
	APIKey                 string
	BearerToken            string
	ESClientAuthentication string
	Headers                map[string]*string // a nil element is a null

	Insecure                      *bool
	CAFile, CAData, CAFingerprint string
	TLSServerName                 string
	CertFile, CertData            string
	KeyFile, KeyData              string

	RequestTimeout string
	MaxRetries     *float64 // any number that Terraform allows, so that a fraction gets our own error
}

// Argument is the name of one of the [Arguments] in the provider block.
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

// scalars spells each single-valued argument as its variable would, so that one parser serves both.
func (a Arguments) scalars() map[Argument]string {
	texts := map[Argument]string{
		CloudID:                a.CloudID,
		Username:               a.Username,
		Password:               a.Password,
		APIKey:                 a.APIKey,
		BearerToken:            a.BearerToken,
		ESClientAuthentication: a.ESClientAuthentication,
		Insecure:               "",
		CAFile:                 a.CAFile,
		CAData:                 a.CAData,
		CAFingerprint:          a.CAFingerprint,
		TLSServerName:          a.TLSServerName,
		CertFile:               a.CertFile,
		CertData:               a.CertData,
		KeyFile:                a.KeyFile,
		KeyData:                a.KeyData,
		RequestTimeout:         a.RequestTimeout,
		MaxRetries:             "",
	}
	if a.Insecure != nil {
		texts[Insecure] = strconv.FormatBool(*a.Insecure)
	}
	if a.MaxRetries != nil {
		texts[MaxRetries] = strconv.FormatFloat(*a.MaxRetries, 'f', -1, 64)
	}
	return texts
}
