package acceptance

import (
	"net/http"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

func TestConnectionHintForAWrongPath(t *testing.T) {
	for name, argument := range map[string]string{
		"any cluster": "", "allowed_clusters": `allowed_clusters = ["NAME"]`,
	} {
		t.Run(name, func(t *testing.T) {
			p := newUnconnectedProject(t)
			argument = strings.Replace(argument, "NAME", p.name(), 1)
			p.export("ELASTICSEARCH_USERNAME="+simulator.Username, "ELASTICSEARCH_PASSWORD="+simulator.Password)
			p.configure(endpointsArgument(p.url+"/es"), argument)
			output := p.applyFails(`no API under "/es". Remove that from the URL in endpoints`)
			equal(t, "security is blamed", false, strings.Contains(unwrap(output), "security is off"))

			p.configure(endpointsArgument(p.url), argument)
			p.run(0, "apply -auto-approve")
			p.wantRoles("§a")
		})
	}
}

func TestConnectionHintForKibana(t *testing.T) {
	for _, status := range []int{http.StatusFound, http.StatusNotFound} {
		t.Run(strconv.Itoa(status), func(t *testing.T) {
			p := newUnconnectedProject(t)
			kibana := listen(t, nil, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				w.Header().Set("kbn-name", "kibana")
				http.Redirect(w, r, "/login?next=%2F", status)
			}))
			p.export("ELASTICSEARCH_API_KEY=" + p.deployer.key.encoded())
			p.configure(endpointsArgument(kibana.URL))
			p.applyFails("this is Kibana", "Set endpoints or ELASTICSEARCH_ENDPOINTS to the URL of Elasticsearch itself")

			p.configure(endpointsArgument(p.url))
			p.run(0, "apply -auto-approve")
			p.wantRoles("§a")
		})
	}
}

func TestConnectionHintForMissingCredentials(t *testing.T) {
	isLong(t)
	for name, settingsOf := range map[string]func(account) map[string]string{
		"password": func(a account) map[string]string {
			return map[string]string{"username": a.username, "password": a.password}
		},
		"key":   func(a account) map[string]string { return map[string]string{"api_key": a.key.encoded()} },
		"token": func(a account) map[string]string { return map[string]string{"bearer_token": a.bearerToken} },
	} {
		for _, by := range []string{"arguments", "variables"} {
			t.Run(name+" by "+by, func(t *testing.T) {
				p := newUnconnectedProject(t)
				settings := settingsOf(p.deployer)
				phrases := []string{"HTTP 401"}
				for argument := range settings {
					phrases = append(phrases, argument, "ELASTICSEARCH_"+strings.ToUpper(argument))
				}
				p.connectBy(by, p.url, nil)
				p.run(1, "plan", phrases...)

				p.connectBy(by, p.url, settings)
				p.run(0, "plan")
			})
		}
	}
}

func TestConnectionLogsRequestsAndRetries(t *testing.T) {
	p := newUnconnectedProject(t)
	p.needs(bulkAPI)
	p.export("TF_LOG_PROVIDER=debug", "ELASTICSEARCH_API_KEY="+p.deployer.key.encoded())
	p.configure(endpointsArgument(p.url))
	for _, status := range []int{http.StatusServiceUnavailable, http.StatusInternalServerError} {
		effect := proxy.Reject(status, "exception", "in the body: "+p.deployer.key.encoded())
		p.Inject(proxy.Fault{Match: proxy.Request.IsWrite, Times: 1, Effect: effect})
	}
	output := p.run(0, "apply -auto-approve", "[DEBUG]", "method=POST", "status=503", "status=500", "retry=1",
		p.url+"/_security/role/§a")
	equal(t, "logged requests", len(p.Requests()), strings.Count(output, "Sent a request"))
	equal(t, "logged retries", 2, strings.Count(output, "Retrying"))
	equal(t, "a body is logged", false, strings.Contains(output, "in the body") || strings.Contains(output, `{\"roles`))
	p.wantNoSecret("the log", output)
}
