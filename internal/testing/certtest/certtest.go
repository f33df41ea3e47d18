// Package certtest makes certificates for tests.
package certtest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"time"
)

// Identity is a certificate with its private key.
type Identity struct {
	certificate *x509.Certificate
	key         *ecdsa.PrivateKey
}

// Option changes a certificate before it is signed.
type Option func(*x509.Certificate)

// Authority lets a certificate sign others.
func Authority(c *x509.Certificate) { c.IsCA, c.KeyUsage = true, x509.KeyUsageCertSign }

// Expired ends a certificate's life an hour ago.
func Expired(c *x509.Certificate) { c.NotAfter = time.Now().Add(-time.Hour) }

// For makes a certificate valid for host names and IP addresses.
func For(hosts ...string) Option {
	return func(c *x509.Certificate) {
		for _, host := range hosts {
			if address := net.ParseIP(host); address != nil {
				c.IPAddresses = append(c.IPAddresses, address)
			} else {
				c.DNSNames = append(c.DNSNames, host)
			}
		}
	}
}

// SelfSigned makes a certificate that only it vouches for.
func SelfSigned(name string, options ...Option) Identity { return Identity{}.Issue(name, options...) }

// Issue makes a certificate signed by this one.
func (i Identity) Issue(name string, options ...Option) Identity {
	template := &x509.Certificate{
		Subject:               pkix.Name{CommonName: name},
		NotBefore:             time.Now().Add(-24 * time.Hour),
		NotAfter:              time.Now().Add(24 * time.Hour),
		BasicConstraintsValid: true,
	}
	for _, option := range options {
		option(template)
	}
	key := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	issuer := i
	if issuer.key == nil {
		issuer = Identity{template, key}
	}
	signed := must(x509.CreateCertificate(rand.Reader, template, issuer.certificate, key.Public(), issuer.key))
	return Identity{must(x509.ParseCertificate(signed)), key}
}

func (i Identity) CertificatePEM() string { return encode("CERTIFICATE", i.certificate.Raw) }

func (i Identity) KeyPEM() string {
	return encode("PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(i.key)))
}

// Fingerprint is the SHA-256 digest in lower case, without colons.
func (i Identity) Fingerprint() string { return fmt.Sprintf("%x", sha256.Sum256(i.certificate.Raw)) }

// Server gives the settings of a server that presents this certificate, and the others after it.
func (i Identity) Server(others ...Identity) *tls.Config {
	presented := tls.Certificate{Certificate: [][]byte{i.certificate.Raw}, PrivateKey: i.key}
	for _, other := range others {
		presented.Certificate = append(presented.Certificate, other.certificate.Raw)
	}
	return &tls.Config{Certificates: []tls.Certificate{presented}}
}

// RequireOfClients makes a server refuse clients that have no certificate signed by this one.
func (i Identity) RequireOfClients(server *tls.Config) *tls.Config {
	server.ClientAuth, server.ClientCAs = tls.RequireAndVerifyClientCert, x509.NewCertPool()
	server.ClientCAs.AddCert(i.certificate)
	return server
}

func encode(kind string, content []byte) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: content}))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
