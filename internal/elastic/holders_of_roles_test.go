package elastic

import (
	"errors"
	"net/http"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/go-json-experiment/json"
)

// serveUsers answers queries on users who are in order, and counts the requests.
func serveUsers(t *testing.T, users []Holder, mostRoles int) (*Client, *atomic.Int32) {
	requests := new(atomic.Int32)
	return connect(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		var request searchRequest
		if json.UnmarshalRead(r.Body, &request) != nil || len(request.Query.Terms["roles"]) > mostRoles {
			w.WriteHeader(http.StatusRequestEntityTooLarge)
			return
		}
		var answer struct {
			Total int          `json:"total"`
			Count int          `json:"count"`
			Users []listedUser `json:"users"`
		}
		isAsked := isAmong(request.Query.Terms["roles"])
		for _, user := range users {
			if !slices.ContainsFunc(user.Roles, isAsked) {
				continue
			}
			answer.Total++
			isNext := request.SearchAfter == nil || user.Name > request.SearchAfter[0]
			if isNext && len(answer.Users) < request.Size {
				answer.Users = append(answer.Users, listedUser{Holder: user, Enabled: new(true)})
				answer.Count++
			}
		}
		_ = json.MarshalWrite(w, answer)
	})), requests
}

func crowd(role string, count int) (users []Holder) {
	for _, name := range numberedNames(role+"-%05d", count) {
		users = append(users, Holder{Name: name, Roles: []string{role, "other", role}})
	}
	return users
}

func TestEveryHeldRoleIsFoundBehindACrowd(t *testing.T) {
	tests := map[string]struct {
		crowd, mostRoles        int
		wantNamed, wantRequests int
	}{
		"one page":          {999, 3, 999, 1},
		"several pages":     {2500, 3, 2500, 3},
		"too many to count": {30_000, 3, 10_000, 11},
		"halved on 413":     {5, 2, 5, 3},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			client, requests := serveUsers(t, append(crowd("common", test.crowd), crowd("rare", 1)...), test.mostRoles)
			found, err := client.UsersHolding(t.Context(), []string{"common", "rare", "unused"})
			if err != nil || len(found) != 2 || int(requests.Load()) != test.wantRequests {
				t.Fatalf("%d roles after %d requests: %v", len(found), requests.Load(), err)
			}
			if common := found["common"]; len(common.Users) != test.wantNamed || common.IsPartial != (test.wantNamed < test.crowd) {
				t.Errorf("common has %d users, partial: %v", len(common.Users), common.IsPartial)
			}
			if rare := found["rare"]; len(rare.Users) != 1 || rare.Users[0].Name != "rare-00000" || rare.IsPartial {
				t.Errorf("rare has %v", rare)
			}
		})
	}
}

func TestSearchForUsersSaysWhenItGivesUp(t *testing.T) {
	roles := numberedNames("r%02d", maxUserPages+1)
	var users []Holder
	for _, role := range roles {
		users = append(users, crowd(role, pageSize)...)
	}
	client, requests := serveUsers(t, users, len(roles))
	found, err := client.UsersHolding(t.Context(), roles)
	if !errors.Is(err, errTooManyUsers) || len(found) != maxUserPages || requests.Load() != maxUserPages {
		t.Errorf("%d roles after %d requests: %v", len(found), requests.Load(), err)
	}
}
