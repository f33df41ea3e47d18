package connection

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io/fs"
	"net"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
)

const (
	fingerprintRemedy = "Give its 64 hexadecimal digits, with or without colons"
	serverNameRemedy  = "Give a name from the server's certificate, with no scheme or port"
	pathRemedy        = "Check the path; a relative one starts at the working directory"
	pemRemedy         = "Give PEM text, which begins with -----BEGIN; openssl converts DER and PKCS #12"
)

func (r *resolver) tlsConfig(endpoints []*url.URL) *tls.Config {
	r.refusePlainHTTP(endpoints)
	config := &tls.Config{MinVersion: tls.VersionTLS12, ServerName: r.serverName()}
	trust, _ := r.get(CAFile, CAData, CAFingerprint, Insecure)
	switch trust.argument {
	case CAFile, CAData:
		config.RootCAs = r.authorities(trust)
	case CAFingerprint:
		fingerprint, ok := parseFingerprint(trust.text)
		if !ok {
			r.report(trust, "is not a SHA-256 fingerprint", fingerprintRemedy)
		}
		// The usual check needs the CA in advance. The pin makes the same check once the server has shown it.
		config.InsecureSkipVerify = true
		config.VerifyConnection = newPin(fingerprint, config.ServerName, endpoints).verify
	case Insecure:
		insecure, err := strconv.ParseBool(trust.text)
		if err != nil {
			r.report(trust, "is neither true nor false", "Give one of them")
		}
		config.InsecureSkipVerify = insecure
	}
	if certificate := r.clientCertificate(); certificate != nil {
		config.Certificates = []tls.Certificate{*certificate}
	}
	return config
}

// refusePlainHTTP keeps an endpoint from silently undoing the TLS that the configuration asks for.
func (r *resolver) refusePlainHTTP(endpoints []*url.URL) {
	if !slices.ContainsFunc(endpoints, func(endpoint *url.URL) bool { return endpoint.Scheme == "http" }) {
		return
	}
	needTLS := []Argument{CAFile, CAData, CAFingerprint, TLSServerName, CertFile, CertData}
	if undone, ok := r.fromBlock(needTLS...); ok {
		given, _ := r.get(Endpoints)
		name := undone.String()
		r.report(given, "has an http URL, on which "+name+" has no effect", "Use https, or remove "+name)
	}
}

func (r *resolver) serverName() string {
	given, _ := r.get(TLSServerName)
	if strings.ContainsAny(given.text, ":/ \t\r\n") && net.ParseIP(given.text) == nil {
		r.report(given, "is not a host name", serverNameRemedy)
	}
	return given.text
}

func (r *resolver) authorities(given setting) *x509.CertPool {
	pool := x509.NewCertPool()
	if content, ok := r.readPEM(given); ok && !pool.AppendCertsFromPEM(content) {
		r.report(given, "holds no certificate in PEM form", pemRemedy)
	}
	return pool
}

func (r *resolver) clientCertificate() *tls.Certificate {
	certificate, hasCertificate := r.get(CertFile, CertData)
	key, hasKey := r.get(KeyFile, KeyData)
	var certificatePEM, keyPEM []byte
	if hasCertificate {
		r.requirePartner(certificate, KeyFile, KeyData)
		certificatePEM, hasCertificate = r.readPEM(certificate)
	}
	if hasKey {
		r.requirePartner(key, CertFile, CertData)
		keyPEM, hasKey = r.readPEM(key)
	}
	if !hasCertificate || !hasKey {
		return nil
	}

	pair, err := tls.X509KeyPair(certificatePEM, keyPEM)
	switch {
	case err == nil:
		return &pair
	case !x509.NewCertPool().AppendCertsFromPEM(certificatePEM):
		r.report(certificate, "holds no certificate in PEM form", pemRemedy)
	case strings.Contains(string(keyPEM), "ENCRYPTED"):
		r.report(key, "holds an encrypted key", "Decrypt it, for example with openssl pkey")
	default:
		what := "is not the private key of the certificate in " + certificate.String()
		r.report(key, what, "Give that certificate's key, as PEM text")
	}
	return nil
}

// readPEM gives the text of a _data argument, or the content of the file that a _file argument names.
func (r *resolver) readPEM(given setting) ([]byte, bool) {
	subject, isFile := strings.CutSuffix(string(given.argument), "_file")
	if !isFile {
		return withoutByteOrderMarks(given.text), true
	}
	if strings.Contains(given.text, "-----BEGIN") {
		data := setting{argument: Argument(subject + "_data"), inEnvironment: given.inEnvironment}
		r.report(given, "holds PEM text, not a path", "Move it to "+data.String())
		return nil, false
	}
	content, err := os.ReadFile(given.text)
	if withPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = withPath.Err
	}
	if err != nil {
		r.report(given, "names a file that cannot be read: "+err.Error(), pathRemedy)
	}
	return withoutByteOrderMarks(string(content)), err == nil
}

// A mark, which Windows editors add and joining files repeats, would hide the block after it.
func withoutByteOrderMarks(text string) []byte { return []byte(strings.ReplaceAll(text, "\uFEFF", "")) }
