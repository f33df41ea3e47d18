package simulator

import (
	"encoding/base64"
	"net/http"
	"slices"
	"strings"
	"sync"
)

const wrongCredentials = "unable to authenticate with provided credentials and anonymous " +
	"access is not allowed for this request"

// Account is someone who may call the server, by any of the three schemes for
// which it has credentials.
type Account struct {
	Username, Password string
	// APIKeyID and APIKey are sent as "Authorization: ApiKey base64(id:key)".
	APIKeyID, APIKey string
	BearerToken      string
	// Roles are shown by _authenticate and _query/user. They grant nothing.
	Roles []string
	// Privileges are the cluster privileges held: all, manage_security, read_security, monitor,
	// manage_api_key or manage_own_api_key. Among them, view_index_metadata is that privilege on all indices.
	Privileges []string
}

var superuser = Account{
	Username:   Username,
	Password:   Password,
	Roles:      []string{"superuser"},
	Privileges: []string{"all"},
}

type accountList struct {
	mutex sync.Mutex
	all   []Account
}

func (l *accountList) list() []Account {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.all
}

// AddAccount lets someone sign in. With a username, it is also listed as a native user.
func (s *Server) AddAccount(account Account) {
	s.accounts.mutex.Lock()
	defer s.accounts.mutex.Unlock()
	s.accounts.all = append(s.accounts.all, account)
	if account.Username != "" {
		s.holders.putUser(account.Username, account.profile())
	}
}

// authMethod is the authentication_type that _authenticate reports.
type authMethod string

const (
	byPassword authMethod = "realm"
	byAPIKey   authMethod = "api_key"
	byToken    authMethod = "token"
)

// identity is an account and the way in which it proved itself.
type identity struct {
	Account
	method authMethod
}

func (s *Server) authenticate(c call) (identity, error) {
	if s.config.Profile.SecurityOff {
		return identity{Account: superuser}, nil
	}
	scheme, credentials, _ := strings.Cut(c.authorization, " ")
	id, secret := decodeCredentials(credentials)

	switch strings.ToLower(scheme) {
	case "basic":
		for _, account := range s.visibleAccounts() {
			if secret != "" && account.Username == id && account.Password == secret {
				return identity{account, byPassword}, nil
			}
		}
		return identity{}, unauthenticated("unable to authenticate user [%s] for REST request [%s]", id, c.uri)
	case "apikey":
		for _, account := range s.visibleAccounts() {
			if secret != "" && account.APIKeyID == id && account.APIKey == secret {
				return identity{account, byAPIKey}, nil
			}
		}
	case "bearer":
		for _, account := range s.visibleAccounts() {
			if credentials != "" && account.BearerToken == credentials {
				return identity{account, byToken}, nil
			}
		}
	default:
		return identity{}, unauthenticated("missing authentication credentials for REST request [%s]", c.uri)
	}
	return identity{}, unauthenticated(wrongCredentials)
}

// decodeCredentials splits base64(id:secret), giving empty strings for
// anything that is not base64.
func decodeCredentials(encoded string) (id, secret string) {
	decoded, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		return "", ""
	}
	id, secret, _ = strings.Cut(string(decoded), ":")
	return id, secret
}

func unauthenticated(format string, args ...any) *Error {
	return newError(http.StatusUnauthorized, typeSecurity, format, args...)
}

// grantingPrivileges lists the cluster privileges that include the given one.
// Security and monitoring are apart: only "all" includes both.
func grantingPrivileges(privilege string) []string {
	switch privilege {
	case readSecurity:
		return []string{readSecurity, manageSecurity, "all"}
	case manageAPIKey:
		return []string{manageAPIKey, manageSecurity, "all"}
	case manageOwnAPIKey:
		return []string{manageOwnAPIKey, manageAPIKey, manageSecurity, "all"}
	case monitor:
		return []string{monitor, "manage", "all"}
	default:
		return []string{privilege, "all"}
	}
}

func (a Account) holds(privilege string) bool {
	return slices.ContainsFunc(grantingPrivileges(privilege), func(granting string) bool {
		return slices.Contains(a.Privileges, granting)
	})
}

func (i identity) authorize(privilege, action string) error {
	if privilege == "" || i.holds(privilege) {
		return nil
	}
	who := "user [" + i.Username + "] with effective roles [" + strings.Join(i.Roles, ",") + "]"
	if i.method == byAPIKey {
		who = "API key id [" + i.APIKeyID + "] of user [" + i.Username + "]"
	}
	return newError(http.StatusForbidden, typeSecurity,
		"action [%s] is unauthorized for %s, this action is granted by the cluster privileges [%s]",
		action, who, strings.Join(grantingPrivileges(privilege), ","))
}

func (*Server) checkOwnPrivileges(c call) (response, error) {
	var cluster []string
	var index []indexEntry
	if err := (fields{"cluster": &cluster, "index": &index}).parse(c.body); err != nil {
		return response{}, err
	}
	held := func(privileges []string) map[string]bool {
		isHeld := map[string]bool{}
		for _, privilege := range privileges {
			isHeld[privilege] = c.caller.holds(privilege)
		}
		return isHeld
	}
	byName := map[string]map[string]bool{}
	for _, entry := range index {
		for _, name := range entry.Names {
			byName[name] = held(entry.Privileges)
		}
	}
	return jsonResponse(http.StatusOK, map[string]any{"cluster": held(cluster), "index": byName}), nil
}
