package connection

import (
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

type fingerprint [sha256.Size]byte

func parseFingerprint(text string) (fingerprint, bool) {
	digest, err := hex.DecodeString(strings.ReplaceAll(strings.TrimSpace(text), ":", ""))
	if err != nil || len(digest) != sha256.Size {
		return fingerprint{}, false
	}
	return fingerprint(digest), true
}

func (f fingerprint) matches(certificate *x509.Certificate) bool {
	return sha256.Sum256(certificate.Raw) == f
}

var errPinAbsent = errors.New("no certificate that the server presents has the fingerprint in ca_fingerprint")

// pin trusts one certificate, known by its fingerprint, as the only authority.
type pin struct {
	fingerprint fingerprint
	// addresses are the IP addresses that we may have dialled. A handshake
	// records a host name but never an address, so any of these has to do.
	addresses []string
}

func newPin(fingerprint fingerprint, serverName string, endpoints []*url.URL) pin {
	if serverName != "" {
		return pin{fingerprint, []string{serverName}}
	}
	var addresses []string
	for _, endpoint := range endpoints {
		if address, err := netip.ParseAddr(endpoint.Hostname()); err == nil {
			addresses = append(addresses, address.WithZone("").String())
		}
	}
	return pin{fingerprint, addresses}
}

// verify fails with the same type of error as the usual check, so that callers treat both alike.
func (p pin) verify(state tls.ConnectionState) error {
	err := p.verifyChain(state.PeerCertificates)
	if err == nil {
		err = p.verifyHost(state.PeerCertificates[0], state.ServerName)
	}
	if err != nil {
		return &tls.CertificateVerificationError{UnverifiedCertificates: state.PeerCertificates, Err: err}
	}
	return nil
}

// verifyChain checks that the pinned certificate is the leaf or vouches for it.
// Its mere presence proves nothing: a CA's certificate is public.
func (p pin) verifyChain(presented []*x509.Certificate) error {
	pinned := slices.IndexFunc(presented, p.fingerprint.matches)
	if pinned < 0 {
		return errPinAbsent
	}
	options := x509.VerifyOptions{Roots: x509.NewCertPool(), Intermediates: x509.NewCertPool()}
	options.Roots.AddCert(presented[pinned])
	for _, certificate := range presented[1:] {
		options.Intermediates.AddCert(certificate)
	}
	_, err := presented[0].Verify(options)
	return err
}

func (p pin) verifyHost(leaf *x509.Certificate, name string) error {
	err := leaf.VerifyHostname(name)
	if name != "" {
		return err
	}
	for _, address := range p.addresses {
		if err = leaf.VerifyHostname(address); err == nil {
			break
		}
	}
	return err
}
