package conformance

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/diag"
	snapshot "terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/report"
)

var (
	estates    = flag.Int("estates", 2, "how many random estates are audited, and tried by signing in")
	estateSeed = flag.Uint64("estate-seed", 1, "the seed of the first of those estates; each next one adds 1")
)

func TestAccessListsEveryoneWhoGetsTheField(t *testing.T) {
	n, total := connect(t), accessTally{}
	n.createEstateIndices()
	backing := n.createEstateStream()
	for i := range uint64(*estates) {
		t.Run(fmt.Sprint("seed ", *estateSeed+i), func(t *testing.T) {
			n := n
			n.t = t
			total.try(newEstate(n, rand.New(rand.NewPCG(*estateSeed+i, 0)), backing))
		})
	}
	for _, what := range lists.SortedKeys(total) {
		t.Logf("%5d %s", total[what], what)
	}
	for _, kind := range []string{"users", "keys", "people"} {
		if getting := total[kind+" get it"]; getting == 0 || getting == total[kind+" tried"] {
			t.Errorf("the %s were all of one kind", kind)
		}
	}
}

// accessTally counts by what is counted.
type accessTally map[string]int

func (total accessTally) try(e *estate) {
	_, question, _ := lint.ParseQuestion(e.expand(
		`{"indices":[{"names":["§pay-*"],"privileges":["read"],"field_security":{"grant":["salary"]}}]}`))
	client, _ := e.behindProxy()
	read := snapshot.NewReader(client).Read(e.t.Context(), snapshot.Needs{Parts: snapshot.Parts, Proof: true})
	if err := read.Failure(); err != nil {
		e.t.Fatal(err)
	}
	answer := report.NewAudit(audit.New(read, question).Answer(e.people))
	total.tryEach(e, "users", e.users, answer.Users)
	total.tryEach(e, "keys", e.keys, answer.Keys)
	for name, got := range total.tryEach(e, "people", e.sso, answer.People) {
		var ways []diag.Phrase
		for _, mapping := range e.mappingsOfPeople[name] {
			ways = append(ways, answer.Mappings[mapping]...)
		}
		isCombination := func(spot diag.Phrase) bool {
			return strings.Contains(spot.String(), "matches several mappings") && strings.Contains(spot.String(), e.prefix)
		}
		switch {
		case got <= promisedBy(ways):
		case got <= promisedBy(lists.Filter(answer.BlindSpots, isCombination)):
			total["people get more than their mappings list, as a blind spot says"]++
		case slices.ContainsFunc(e.mappingsOfPeople[name], func(mapping string) bool { return e.templatedMappings[mapping] }):
			total["people get more than their mappings list, and match a template, which is a blind spot"]++
		default:
			e.t.Errorf("%s gets %d of 2 documents: %q\nbut the mappings %q have only %q\nblind spots: %q",
				name, got, answer.People[name], e.mappingsOfPeople[name], ways, answer.BlindSpots)
		}
	}
}

func (total accessTally) tryEach(e *estate, kind string, visitors map[string]visitor, listed report.WaysIn) map[string]haul {
	hauls := map[string]haul{}
	for name, v := range visitors {
		if v.canSignIn() {
			hauls[name] = max(v.haul(e.backing), v.haulAsAnyOf(lists.SortedKeys(e.users), e.backing))
		}
		got, promised := hauls[name], promisedBy(listed[name])
		total[kind+" tried"]++
		switch {
		case got > promised:
			e.t.Errorf("%s of the %s gets %d of 2 documents, but has only %q\n%s", name, kind, got, listed[name], e.rolesOf(kind, name, v))
		case got > noSalary:
			total[kind+" get it"]++
		case promised > noSalary:
			total[kind+" are listed but get nothing, "+needlessReason(listed[name])]++
			e.t.Logf("%s of the %s gets nothing, but has %q\n%s", name, kind, listed[name], e.rolesOf(kind, name, v))
		}
	}
	return hauls
}

// promisedBy is the most that someone with these ways may get.
func promisedBy(ways []diag.Phrase) (most haul) {
	for _, way := range ways {
		if !strings.Contains(way.String(), ", filtered") {
			return allSalaries
		}
		most = someSalaries
	}
	return most
}

// needlessReason goes by the first of these words that every way has. The filters of aliases are not weighed.
func needlessReason(ways []diag.Phrase) string {
	for _, words := range []string{"_update", "run_as", "template", "through alias", "pay-all"} {
		if !slices.ContainsFunc(ways, func(way diag.Phrase) bool { return !strings.Contains(way.String(), words) }) {
			return "for " + words
		}
	}
	return "for several reasons"
}

// rolesOf is the node's account of what a visitor holds.
func (e *estate) rolesOf(kind, name string, v visitor) string {
	if kind == "keys" {
		return e.send(http.MethodGet, "/_security/api_key?with_limited_by=true&filter_path=**.indices,**.run_as&id="+name, "").body
	}
	return v.send(http.MethodGet, "/_security/user/_privileges?filter_path=indices,run_as", "").body
}
