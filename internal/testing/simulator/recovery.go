package simulator

import "net/http"

// SetRecovered(false) makes the server a node that has started but has no cluster state yet.
// Such a node takes the security index for absent: reads find nothing but the built-in roles that
// it keeps in memory, deletes answer as on a fresh cluster, and only puts fail. Of the accounts,
// only the superuser is kept outside that index and can sign in.
//
// The roles are not lost: [Server.Roles], [Server.Put] and [Server.Delete] still reach them.
func (s *Server) SetRecovered(recovered bool) { s.unrecovered.Store(!recovered) }

// visibleRoles is the security index as this node sees it.
func (s *Server) visibleRoles() *store {
	if s.unrecovered.Load() {
		return newStore(s.dialect.builtinRoles())
	}
	return s.roles
}

func (s *Server) visibleHolders() *holderStore {
	if s.unrecovered.Load() {
		return newHolderStore(Config{})
	}
	return s.holders
}

func (s *Server) visibleAccounts() []Account {
	if s.unrecovered.Load() {
		return []Account{superuser}
	}
	return s.accounts.list()
}

func (s *Server) checkRecovered() error {
	if s.unrecovered.Load() {
		return newError(http.StatusServiceUnavailable, "cluster_block_exception",
			"blocked by: [SERVICE_UNAVAILABLE/1/state not recovered / initialized];")
	}
	return nil
}

// getSecuritySettings answers at once, where a real node would first wait out master_timeout.
func (s *Server) getSecuritySettings(call) (response, error) {
	if s.unrecovered.Load() {
		return response{}, newError(http.StatusServiceUnavailable, "master_not_discovered_exception",
			"no master with a recovered cluster state")
	}
	return response{http.StatusOK, []byte(`{"security":{},"security-tokens":{},"security-profile":{}}`)}, nil
}
