package elastic

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"testing"

	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

func TestApplicationActionsReadsJustTheNamesAskedFor(t *testing.T) {
	sim := proxy.Simulate(simulator.Config{Kibana: true})
	names := []string{"reserved_ml_user", "", "all,read", "a/b?c#d", ".."}
	for i := range 500 {
		names = append(names, fmt.Sprintf("feature_undefined_%d.all", i))
	}
	got, err := connect(t, sim).ApplicationActions(t.Context(), simulator.KibanaApplication, names)
	if err != nil || fmt.Sprint(got) != "map[reserved_ml_user:[login: api:ml/get_jobs]]" {
		t.Errorf("got %v, %v", got, err)
	}
	if got := statuses(sim); !slices.Equal(got, []int{404, 404, 404, 200}) {
		t.Errorf("statuses %v", got)
	}
}

func TestApplicationPrivilegeNames(t *testing.T) {
	client := connect(t, proxy.Simulate(simulator.Config{Kibana: true}))
	for application, want := range map[string]int{simulator.KibanaApplication: 31, "other/app?": 0} {
		names, err := client.ApplicationPrivilegeNames(t.Context(), application)
		if err != nil || len(names) != want || !slices.IsSorted(names) {
			t.Errorf("%s: got %v, %v", application, names, err)
		}
	}
	if _, err := client.ApplicationPrivilegeNames(t.Context(), "kibana-*"); err == nil {
		t.Error("a pattern passed for one application")
	}
}

func TestApplicationPrivilegesAreUnavailableOnServerless(t *testing.T) {
	client := connect(t, proxy.Simulate(simulator.Config{Profile: simulator.Profiles["serverless"]}))
	if _, err := client.ApplicationActions(t.Context(), "app", []string{"all"}); !IsUnavailableToCaller(err) {
		t.Errorf("got %v", err)
	}
}

func TestApplicationActionsRefusesForeignAnswers(t *testing.T) {
	for _, body := range []string{
		`{}`, `<html>`, `{"status":"ok"}`, `{"app":{}}`, `{"app":{"all":{"name":"all"}}}`,
		`{"app":{"all":{"actions":["a:b"]}}}`, `{"app":{"read":{"name":"read","actions":["a:b"]}}}`,
	} {
		client := connect(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			_, _ = io.WriteString(w, body)
		}))
		_, err := client.ApplicationActions(t.Context(), "app", []string{"all"})
		if _, foreign := errors.AsType[*transport.UnexpectedAnswerError](err); !foreign {
			t.Errorf("%s: got %v", body, err)
		}
	}
}
