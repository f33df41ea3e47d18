package modeltest

import (
	"fmt"
	"net/http"
	"sync"

	"terraform-provider-esroles/internal/testing/simulator"
)

// write is what one request did to one role. The zero S is an absent role.
type write[S comparable] struct {
	role     string
	from, to S
}

func (w write[S]) String() string { return fmt.Sprintf("%s: %v -> %v", w.role, w.from, w.to) }

// watcher serves one request at a time, so that no moment between two writes goes unseen.
type watcher[S comparable] struct {
	server http.Handler
	names  []string
	look   func() map[string]S

	mutex   sync.Mutex
	account simulator.Account
	writes  []write[S]
}

func (w *watcher[S]) ServeHTTP(answer http.ResponseWriter, r *http.Request) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	// A saved plan fixes the provider's arguments, and parallel stories share an environment.
	r.SetBasicAuth(w.account.Username, w.account.Password)
	if r.Method == http.MethodGet {
		w.server.ServeHTTP(answer, r)
		return
	}
	before := w.look()
	w.server.ServeHTTP(answer, r)
	after := w.look()
	for _, name := range w.names {
		if before[name] != after[name] {
			w.writes = append(w.writes, write[S]{name, before[name], after[name]})
		}
	}
}

// watch serves a command as an account, and gives what it wrote.
func (w *watcher[S]) watch(account simulator.Account, command func()) []write[S] {
	w.mutex.Lock()
	w.account, w.writes = account, nil
	w.mutex.Unlock()
	command()
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.writes
}
