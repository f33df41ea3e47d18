package connection

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/certtest"
)

func TestEachMistakeIsOneProblemThatQuotesNoValue(t *testing.T) {
	const secret = "hunter2"
	client, other := certtest.SelfSigned("client"), certtest.SelfSigned("other")
	certificate, key := client.CertificatePEM(), client.KeyPEM()
	for _, test := range []struct {
		arguments   Arguments
		environment variables
		want        string
	}{
		{Arguments{}, variables{Endpoints: ""}, "endpoints is not set, and there is no default host"},
		{Arguments{Lists: listValues{Endpoints: append(list("https://a"), nil)}}, nil, "endpoints has a null in entry 2"},
		{Arguments{Lists: listValues{Endpoints: list("")}}, nil, "endpoints has an empty string"},
		{Arguments{Lists: listValues{Endpoints: list("https://ann:" + secret + "@a")}}, nil, "endpoints has credentials"},
		{Arguments{Lists: listValues{Endpoints: list("https://ann:1/" + secret + "@a")}}, nil, "endpoints has credentials"},
		{Arguments{Lists: listValues{Endpoints: list("https://a?token=" + secret)}}, nil, "endpoints has a query or a fragment"},
		{Arguments{Lists: listValues{Endpoints: list("https://a/#")}}, nil, "endpoints has a query or a fragment"},
		{Arguments{Lists: listValues{Endpoints: list("ftp://a")}}, nil, "endpoints has no http or https scheme"},
		{Arguments{Lists: listValues{Endpoints: list("https://a,https://b")}}, nil, "endpoints has several URLs"},
		{Arguments{Lists: listValues{Endpoints: list("https://:9200")}}, nil, "endpoints has a malformed URL"},
		{Arguments{Lists: listValues{Endpoints: list("https://a:92000")}}, nil, "endpoints has a malformed URL"},
		{Arguments{Lists: listValues{Endpoints: list("https://a:" + secret)}}, nil, "endpoints has a malformed URL"},
		{Arguments{}, variables{Endpoints: "https://a,b:9200"}, "ELASTICSEARCH_ENDPOINTS has no http or https scheme in entry 2"},
		{Arguments{}, variables{Endpoints: ","}, "ELASTICSEARCH_ENDPOINTS has an empty string"},
		{Arguments{Lists: listValues{AllowedClusters: append(list(secret), nil)}}, nil, "allowed_clusters has a null in entry 2"},
		{Arguments{Lists: listValues{AllowedClusters: list("")}}, nil, "allowed_clusters has an empty string in entry 1"},
		{Arguments{}, variables{AllowedClusters: " "}, "ELASTICSEARCH_ALLOWED_CLUSTERS has an empty string in entry 1"},
		{Arguments{}, variables{AllowedClusters: "a,,b"}, "ELASTICSEARCH_ALLOWED_CLUSTERS has an empty string"},
		{Arguments{Strings: texts{CloudID: "label:" + secret + "!"}}, nil, "cloud_id is not a Cloud ID"},
		{Arguments{Strings: texts{CloudID: cloudID("cloud")}}, nil, "cloud_id is not a Cloud ID"},
		{Arguments{Strings: texts{CloudID: cloudID("cloud$$kibana")}}, nil, "cloud_id is not a Cloud ID"},
		{Arguments{Strings: texts{CloudID: cloudID("cloud$es/path")}}, nil, "cloud_id is not a Cloud ID"},
		{Arguments{Strings: texts{CloudID: cloudID("cloud:port$es")}}, nil, "cloud_id is not a Cloud ID"},
		{Arguments{Lists: listValues{Endpoints: list("https://a")}, Strings: texts{CloudID: cloudID("cloud$es")}}, nil, "endpoints conflicts with cloud_id"},
		{Arguments{}, variables{Endpoints: "https://a", CloudID: "b"}, "ELASTICSEARCH_ENDPOINTS conflicts with ELASTICSEARCH_CLOUD_ID"},

		{Arguments{Strings: texts{Username: "ann"}}, variables{APIKey: secret}, "username is set without password. Set password or ELASTICSEARCH_PASSWORD."},
		{Arguments{}, variables{Password: secret}, "ELASTICSEARCH_PASSWORD is set without username"},
		{Arguments{Strings: texts{Username: "ann:" + secret, Password: secret}}, nil, "username holds a colon"},
		{Arguments{Strings: texts{ESClientAuthentication: secret}}, nil, "es_client_authentication is set without bearer_token"},
		{Arguments{Strings: texts{Username: "ann", Password: secret, APIKey: secret, BearerToken: secret}}, nil, "username conflicts with api_key and bearer_token"},
		{Arguments{}, variables{APIKey: secret, BearerToken: secret}, "ELASTICSEARCH_API_KEY conflicts with ELASTICSEARCH_BEARER_TOKEN"},
		{Arguments{Strings: texts{APIKey: secret}, Headers: header("Authorization", secret)}, nil, "api_key conflicts with Authorization in headers"},
		{Arguments{Strings: texts{APIKey: "id:" + secret + "\n"}}, nil, "api_key holds a line break"},
		{Arguments{}, variables{BearerToken: secret + "\r"}, "ELASTICSEARCH_BEARER_TOKEN holds a line break"},
		{Arguments{Strings: texts{BearerToken: secret, ESClientAuthentication: secret + "\x00"}}, nil, "es_client_authentication holds a line break"},
		{Arguments{Headers: header("X-Key", secret+"\r\nX-Other: 1")}, nil, "headers has a line break or another control character in X-Key"},
		{Arguments{Headers: header("X-Key: "+secret, "1")}, nil, "headers has a key that is not a header's name"},
		{Arguments{Headers: header("accept-encoding", "gzip")}, nil, "headers sets accept-encoding, which the provider manages"},
		{Arguments{Headers: map[string]*string{"X-Key": nil}}, nil, "headers has a null for X-Key"},
		{Arguments{Headers: map[string]*string{"X-Key": new(secret), "x-key": new(secret)}}, nil, "headers sets x-key, which is already set"},

		{Arguments{Strings: texts{CAData: certificate, Insecure: "true"}}, nil, "ca_data conflicts with insecure"},
		{Arguments{}, variables{CAData: certificate, CAFingerprint: "a"}, "ELASTICSEARCH_CA_DATA conflicts with ELASTICSEARCH_CA_FINGERPRINT"},
		{Arguments{}, variables{Insecure: "yes"}, "ELASTICSEARCH_INSECURE is neither true nor false"},
		{Arguments{Strings: texts{CAFile: secret}}, nil, "ca_file names a file that cannot be read"},
		{Arguments{Strings: texts{CAFile: file(t, key)}}, nil, "ca_file holds no certificate"},
		{Arguments{Strings: texts{CAFingerprint: client.Fingerprint()[:40]}}, nil, "ca_fingerprint is not a SHA-256 fingerprint"},
		{Arguments{Strings: texts{TLSServerName: "es:9200"}}, nil, "tls_server_name is not a host name"},
		{Arguments{Strings: texts{CAData: certificate}}, variables{Endpoints: "https://a,http://b"}, "ELASTICSEARCH_ENDPOINTS has an http URL, on which ca_data has no effect"},
		{Arguments{Strings: texts{CertData: certificate}}, nil, "cert_data is set without key_file or key_data"},
		{Arguments{}, variables{KeyData: key}, "ELASTICSEARCH_KEY_DATA is set without cert_file or cert_data"},
		{Arguments{Strings: texts{CertFile: file(t, certificate), CertData: certificate, KeyData: key}}, nil, "cert_file conflicts with cert_data"},
		{Arguments{Strings: texts{CertData: certificate, KeyFile: file(t, key), KeyData: key}}, nil, "key_file conflicts with key_data"},
		{Arguments{Strings: texts{CertData: certificate, KeyFile: key}}, nil, "key_file holds PEM text, not a path. Move it to key_data."},
		{Arguments{Strings: texts{CertData: key, KeyData: certificate}}, nil, "cert_data holds no certificate"},
		{Arguments{Strings: texts{CertData: certificate, KeyData: other.KeyPEM()}}, nil, "key_data is not the private key of the certificate in cert_data"},
		{Arguments{Strings: texts{CertData: certificate, KeyData: "-----BEGIN ENCRYPTED PRIVATE KEY-----"}}, nil, "key_data holds an encrypted key"},

		{Arguments{Strings: texts{RequestTimeout: "30"}}, nil, "request_timeout is not a duration"},
		{Arguments{Strings: texts{RequestTimeout: "0s"}}, nil, "request_timeout is not a duration above zero"},
		{Arguments{Strings: texts{MaxRetries: "-1"}}, nil, "max_retries is not a whole number from 0 to 100"},
		{Arguments{Strings: texts{MaxRetries: "1.5"}}, nil, "max_retries is not a whole number from 0 to 100"},
		{Arguments{Strings: texts{MaxRetries: "101"}}, nil, "max_retries is not a whole number from 0 to 100"},
		{Arguments{}, variables{MaxRetries: "many"}, "ELASTICSEARCH_MAX_RETRIES is not a whole number"},
	} {
		t.Run(test.want, func(t *testing.T) {
			_, problems := Resolve(test.arguments, test.environment.lookup)
			text := fmt.Sprint(problems)
			if len(problems) != 1 || !strings.HasPrefix(problems[0].Message, test.want) {
				t.Errorf("got:\n%s", text)
			}
			if strings.Contains(text, secret) || strings.Contains(text, strings.Split(key, "\n")[1]) {
				t.Errorf("a secret shows in:\n%s", text)
			}
		})
	}
}

func TestAllProblemsComeAtOnce(t *testing.T) {
	arguments := Arguments{Lists: listValues{Endpoints: list("a", "b")}, Strings: texts{Username: "ann", CAFingerprint: "c"}}
	_, problems := Resolve(arguments, variables{RequestTimeout: "soon"}.lookup)
	var got []string
	for _, problem := range problems {
		got = append(got, problem.Argument.String())
	}
	equal(t, []string{"endpoints", "endpoints", "username", "ca_fingerprint", ""}, got)
}
