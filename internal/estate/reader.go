package estate

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// Reader reads the estates of one process. They share each listing, so that it is read once.
type Reader struct {
	*elastic.Client

	roles      shared[elastic.Roles]
	indexNames shared[[]indexname.Name]
	hidden     shared[elastic.Mappings]
	accounts   shared[map[string]role.Role]
	implied    shared[[]role.Role]
	realms     shared[map[string]string]
	users      confirmable[[]elastic.User]
	mappings   confirmable[elastic.Mappings]
	keys       confirmable[[]elastic.APIKey]

	mutex      sync.Mutex
	lastWrite  time.Time
	namedRoles elastic.Roles // those that were read by name
	wasNamed   map[string]bool
}

func NewReader(client *elastic.Client) *Reader {
	return &Reader{Client: client, namedRoles: elastic.Roles{}, wasNamed: map[string]bool{}}
}

// Needs are what a question needs of an estate.
type Needs struct {
	Parts []Part
	// Proof that no item is missing from a listing takes further requests. A warning can do without.
	Proof bool
	// Fresh is for a data source. It may be read during apply, after another provider has changed
	// the cluster. So it shares only the listings that are under way when it asks.
	Fresh bool
}

// And gives the needs with further parts.
func (n Needs) And(parts ...Part) Needs {
	n.Parts = lists.Distinct(slices.Concat(n.Parts, parts))
	return n
}

// NoteWrite says that this process has changed the cluster, so that no earlier listing is used again.
func (r *Reader) NoteWrite() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.lastWrite, r.namedRoles, r.wasNamed = time.Now(), elastic.Roles{}, map[string]bool{}
}

// Read reads the parts at once. Those that cannot be read are in the estate's Unread.
func (r *Reader) Read(ctx context.Context, needs Needs) Estate {
	r.mutex.Lock()
	age := maxAge{startedAfter: r.lastWrite}
	r.mutex.Unlock()
	if needs.Fresh {
		age.endedAfter = time.Now()
	}

	e, errs := Estate{Unread: map[Part]error{}}, make([]error, len(needs.Parts))
	var reads sync.WaitGroup
	for i, part := range needs.Parts {
		reads.Go(func() { errs[i] = r.readPart(ctx, &e, part, age, needs.Proof) })
	}
	reads.Wait()

	isEmpty := map[Part]bool{Roles: !elastic.HasNative(e.Roles), Mappings: !elastic.HasNative(e.Mappings)}
	for i, part := range needs.Parts {
		if errs[i] != nil {
			e.Unread[part] = errs[i]
		} else if isEmpty[part] && r.TrustedAnEmptyAnswer() {
			e.EmptyOnTrust = append(e.EmptyOnTrust, part)
		}
	}
	return e.withHiddenMappings()
}

// withHiddenMappings adds none on a server that lists the operator's mappings after all.
func (e Estate) withHiddenMappings() Estate {
	for _, listed := range e.Mappings {
		if listed.Body.IsBuiltIn() {
			return e
		}
	}
	if len(e.hiddenMappings) > 0 {
		listed := e.Mappings
		e.Mappings = maps.Clone(e.hiddenMappings)
		maps.Copy(e.Mappings, listed)
	}
	return e
}

func (r *Reader) readPart(ctx context.Context, e *Estate, part Part, age maxAge, needsProof bool) (err error) {
	switch part {
	case Roles:
		e.Roles, err = r.roles.get(age, func() (elastic.Roles, error) {
			return r.ListRolesWithBuiltIn(ctx, wildcard.Everything)
		})
	case Mappings:
		e.Mappings, err = r.mappings.get(ctx, age, needsProof, r.VisibleMappings, r.ConfirmMappings)
	case HiddenMappings:
		e.hiddenMappings, err = r.hidden.get(age, func() (elastic.Mappings, error) { return r.HiddenMappings(ctx) })
	case ServiceAccounts:
		e.ServiceAccounts, err = r.accounts.get(age, func() (map[string]role.Role, error) {
			return r.ServiceAccounts(ctx)
		})
	case ImpliedReads:
		e.ImpliedReads, err = r.implied.get(age, func() ([]role.Role, error) { return r.ImpliedReads(ctx) })
	case Keys:
		e.Keys, err = r.keys.get(ctx, age, needsProof, r.VisibleAPIKeys, r.ConfirmAPIKeys)
	case Users:
		var users []elastic.User
		users, err = r.users.get(ctx, age, needsProof, r.VisibleUsers, r.ConfirmUsers)
		e.Users = make(map[string]elastic.User, len(users))
		for _, user := range users {
			e.Users[user.Name] = user
		}
	case IndexNames:
		e.IndexNames, err = r.indexNames.get(age, func() ([]indexname.Name, error) { return r.IndexNames(ctx) })
	}
	return err
}

// Realms asks once, since no run changes them.
func (r *Reader) Realms(ctx context.Context) (map[string]string, error) {
	return r.realms.get(maxAge{}, func() (map[string]string, error) { return r.ConfiguredRealms(ctx) })
}

// Actions reads what application privileges stand for. It gives nil where the server does not say, as on Serverless.
func (r *Reader) Actions(ctx context.Context, needed access.PrivilegeNames) (access.Actions, error) {
	actions := access.Actions{}
	for _, application := range lists.SortedKeys(needed) {
		names := lists.SortedKeys(needed[application])
		stored, err := r.ApplicationActions(ctx, application, names)
		if err != nil {
			return nil, elastic.FirstFault(err)
		}
		actions[application] = make(map[string][]string, len(names))
		for _, name := range names {
			actions[application][name] = stored[name]
		}
	}
	return actions, nil
}

// AddRoles reads some roles into an estate that was read without them. Most questions need only a few.
func (r *Reader) AddRoles(ctx context.Context, e Estate, names []string) Estate {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	unread := slices.DeleteFunc(lists.Filter(names, lint.CanBeRead), func(name string) bool { return r.wasNamed[name] })
	found, err := r.GetRoles(ctx, unread)
	if err != nil {
		e.Unread[Roles] = err
		return e
	}
	for _, name := range unread {
		r.wasNamed[name] = true
	}
	maps.Copy(r.namedRoles, found)
	e.Roles = maps.Clone(r.namedRoles)
	return e
}
