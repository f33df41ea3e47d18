package elastic

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"net/http"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

// APIKey allows what both its LimitedBy and its Descriptors, if it has any, allow.
// Keys share their maps and roles, so these must not be changed.
type APIKey struct {
	ID, Name, Owner, OwnerRealm string
	// Expires is zero for a key that never does.
	Created, Expires time.Time
	// IsOwnerNative means that the owner is, or was, a native or a built-in user.
	IsOwnerNative bool
	// LimitedBy is the key's copy of its owner's roles. It is nil for a cross-cluster key,
	// which has only Descriptors, and empty for a key that was made by a key.
	Descriptors, LimitedBy map[string]role.Role
	// DescriptorsKey and LimitedByKey are digests: where two are equal, so are the maps.
	DescriptorsKey, LimitedByKey string
}

func (k APIKey) IsCrossCluster() bool { return k.LimitedBy == nil }

// IsMadeByKey is true of a key that allows nothing, and that nobody can update.
func (k APIKey) IsMadeByKey() bool { return k.OwnerRealm == "_es_api_key" }

const (
	keysPath    = "/_security/_query/api_key?with_limited_by=true"
	keysPerPage = 2500
	keysQuery   = `{"size":%d,"sort":["creation"],"search_after":[%d],"query":{"bool":{` +
		`"must":[{"term":{"invalidated":false}}],"must_not":[{"range":{"expiration":{"lte":"now"}}}]}}}`
)

// ConfirmAPIKeys takes VisibleAPIKeys, and gives a listing from which no key is missing.
func (c *Client) ConfirmAPIKeys(ctx context.Context, keys []APIKey) ([]APIKey, error) {
	own, err := c.ownPrivileges(ctx)
	if err != nil {
		return nil, err
	}
	if !own.seesAllKeys() {
		return nil, &PartialViewError{"API keys", holdersPrivilegeRemedy}
	}
	isAny := func(keys []APIKey) bool { return len(keys) > 0 }
	return confirm(ctx, c, keys, func() ([]APIKey, error) { return c.VisibleAPIKeys(ctx) }, isAny)
}

type listedKey struct {
	ID          string           `json:"id"`
	Name        string           `json:"name"`
	Creation    int64            `json:"creation"`
	Expiration  int64            `json:"expiration"`
	Owner       string           `json:"username"`
	Realm       string           `json:"realm"`
	RealmType   string           `json:"realm_type"`
	Descriptors jsontext.Value   `json:"role_descriptors"`
	LimitedBy   []jsontext.Value `json:"limited_by"`
}

// VisibleAPIKeys gives the keys that the account sees and that are neither invalidated nor expired, oldest first.
//
// It pages by the time of creation, since keys cannot be sorted by ID. Several keys
// may have the same time, so each page starts again at the last millisecond of the one before.
func (c *Client) VisibleAPIKeys(ctx context.Context) (keys []APIKey, err error) {
	type keysPage struct {
		Total int         `json:"total"`
		Count int         `json:"count"`
		Keys  []listedKey `json:"api_keys"`
	}
	parser := keyParser{roles: map[string]role.Role{}, sets: map[string]map[string]role.Role{}}
	isListed := map[string]bool{}
	for from := int64(0); ; {
		page, reply, err := call[keysPage](ctx, c, http.MethodPost, keysPath,
			fmt.Appendf(nil, keysQuery, keysPerPage, from-1))
		switch {
		case err != nil:
			return nil, err
		case page.Keys == nil || page.Count != len(page.Keys):
			return nil, reply.Unexpected()
		case page.Total == 0 && len(keys) > 0:
			return nil, &NotRecoveredError{Cause: errListingVanished}
		}
		for _, listed := range page.Keys {
			key, err := parser.parse(listed)
			if err != nil {
				return nil, reply.Unreadable(fmt.Errorf("API key %q: %w", listed.ID, err))
			}
			if !isListed[key.ID] {
				keys, isListed[key.ID] = append(keys, key), true
			}
		}
		if page.Count < keysPerPage {
			return keys, nil
		}
		last := page.Keys[page.Count-1].Creation
		if last <= from { // a page that does not move on would be asked for without end
			return nil, reply.Unexpected()
		}
		from = last
	}
}

// keyParser parses each text once, since many keys hold copies of the same few roles.
type keyParser struct {
	roles map[string]role.Role            // by digest
	sets  map[string]map[string]role.Role // by digest
}

func (p keyParser) parse(listed listedKey) (key APIKey, err error) {
	key = APIKey{
		ID: listed.ID, Name: listed.Name, Owner: listed.Owner, OwnerRealm: listed.Realm,
		IsOwnerNative: listed.RealmType == "native" || listed.RealmType == "reserved",
		Created:       time.UnixMilli(listed.Creation),
	}
	if listed.Expiration != 0 {
		key.Expires = time.UnixMilli(listed.Expiration)
	}
	if len(listed.LimitedBy) > 1 {
		return key, fmt.Errorf("limited_by has %d sets of roles, not one", len(listed.LimitedBy))
	}
	key.Descriptors, key.DescriptorsKey, err = p.parseSet(listed.Descriptors)
	if err == nil && len(listed.LimitedBy) == 1 {
		key.LimitedBy, key.LimitedByKey, err = p.parseSet(listed.LimitedBy[0])
	}
	return key, err
}

func (p keyParser) parseSet(text jsontext.Value) (set map[string]role.Role, digest string, err error) {
	digest = digestOf(text)
	if set, isKnown := p.sets[digest]; isKnown {
		return set, digest, nil
	}
	var bodies map[string]jsontext.Value
	if err := json.Unmarshal(text, &bodies, jsontext.AllowInvalidUTF8(true)); err != nil {
		return nil, "", err
	}
	set = make(map[string]role.Role, len(bodies))
	for name, body := range bodies {
		if set[name], err = p.parseRole(body); err != nil {
			return nil, "", fmt.Errorf("role %q: %w", name, err)
		}
	}
	p.sets[digest] = set
	return set, digest, nil
}

func (p keyParser) parseRole(text jsontext.Value) (role.Role, error) {
	digest := digestOf(text)
	if known, isKnown := p.roles[digest]; isKnown {
		return known, nil
	}
	body, err := parseBody(text)
	p.roles[digest] = body
	return body, err
}

func parseBody(text jsontext.Value) (role.Role, error) {
	document, err := jsontree.Parse(string(text))
	if err != nil {
		return role.Role{}, err
	}
	stored, err := role.ParseStored(document)
	return stored.Body, err
}

func digestOf(text []byte) string {
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:16])
}
