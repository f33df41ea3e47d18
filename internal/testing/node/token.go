package node

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"maps"
	"time"
)

const (
	tokenIssuer   = "test-issuer"
	tokenAudience = "test-audience"
	tokenKey      = "a-test-key-of-at-least-32-bytes-0123456789"
)

// Token gives a bearer token for the JWT realm "sso", which needs the trial licence. The realm
// reads the claims sub (the username), groups and dn. Token panics on claims that are not JSON.
func Token(claims map[string]any) string {
	now := time.Now()
	all := map[string]any{"iss": tokenIssuer, "aud": tokenAudience, "iat": now.Unix(), "exp": now.Add(time.Hour).Unix()}
	maps.Copy(all, claims)
	payload, err := json.Marshal(all)
	if err != nil {
		panic(err)
	}
	encode := base64.RawURLEncoding.EncodeToString
	signed := encode([]byte(`{"alg":"HS256","typ":"JWT"}`)) + "." + encode(payload)
	signature := hmac.New(sha256.New, []byte(tokenKey))
	signature.Write([]byte(signed))
	return signed + "." + encode(signature.Sum(nil))
}
