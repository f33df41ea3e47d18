package gate

import (
	"crypto/sha256"
	"encoding/base32"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/work"
)

// Users keep codes in their configurations, and sets keep digests in their memory. So neither may ever change.

// digest stands for the item's name, for what it means before and after, and for whose limits it lifts.
func (r Refusal[B]) digest() string {
	parts := []string{r.Name, (*r.After).AccessKey()}
	for _, baseline := range r.Baselines() {
		parts = append(parts, baseline.AccessKey())
	}
	for _, lift := range r.HeldLifts {
		parts = append(parts, "with "+lift.With)
	}
	return digestOf(parts...)
}

// isCoveredBy reports whether this is the change that a failed update had passed. A write that reached
// the server and was never confirmed has come to look like an outside edit.
func (r Refusal[B]) isCoveredBy(unfinished plan.Approved) bool {
	if r.digest() == unfinished.Digest {
		return true
	}
	if !r.KeepsOutsideEdit || r.IsEdited() {
		return false
	}
	r.Before, r.KeepsOutsideEdit = &item.Stored[B]{Body: *r.LastApplied}, false
	return r.digest() == unfinished.Digest
}

// digestOf gives 130 bits, as lower-case letters and digits.
func digestOf(parts ...string) string {
	const length = 26
	hash := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(hash, "%d:%s", len(part), part)
	}
	return strings.ToLower(base32.StdEncoding.EncodeToString(hash.Sum(nil))[:length])
}

// unspentCodesFor gives the codes that would approve exactly these refusals, the next one first. A change has a code
// for each time that it comes. Any of them will do, since another cluster may have seen the change more often.
func unspentCodesFor[B item.Body[B]](refusals []Refusal[B], spent []string) (codes []string) {
	const mostTimesAhead = 100
	whole := digestOf(work.Map(refusals, Refusal[B].digest)...)
	for times := 0; len(codes) < mostTimesAhead; times++ {
		if code := digestOf(whole, strconv.Itoa(times)); !slices.Contains(spent, code) {
			codes = append(codes, code)
		}
	}
	return codes
}

// codesToOffer gives the value of an entry of approve_once. While the items are few, each has a
// code of its own, which still passes when the run has come to change other items too.
func codesToOffer[B item.Body[B]](refusals []Refusal[B], spent []string) string {
	const mostOwnCodes = 10
	if len(refusals) > mostOwnCodes {
		return unspentCodesFor(refusals, spent)[0]
	}
	var codes []string
	for alone := range slices.Chunk(refusals, 1) {
		codes = append(codes, unspentCodesFor(alone, spent)[0])
	}
	return strings.Join(codes, " ")
}

// Codes gives those of approve_once, sorted. An entry may have several, with spaces between them.
func (g Gate[B]) Codes() (codes []string) {
	for _, entry := range g.ApproveOnce {
		codes = append(codes, strings.Fields(entry)...)
	}
	return lists.SortedSet(codes)
}

func (g Gate[B]) hasCode(code string) bool { return slices.Contains(g.Codes(), code) }

func (g Gate[B]) unspentCodes(spent []string) []string {
	return lists.Filter(g.Codes(), func(code string) bool { return !slices.Contains(spent, code) })
}

// passByCodes gives the refusals that remain, and how the others pass.
func (g Gate[B]) passByCodes(
	refusals []Refusal[B], memory plan.Memory[B], isCreate bool,
) (left []Refusal[B], approved map[string]plan.Approved) {
	if !isCreate {
		return g.tryCodes(refusals, memory)
	}

	// The plan of a replacement that is made during apply has no memory, and must give the same review.
	// So here the memory can only refuse a code, and a spent entry for the same change is named too.
	left, _ = g.tryCodes(refusals, plan.Memory[B]{Spent: memory.Spent})
	_, approved = g.tryCodes(refusals, plan.Memory[B]{})
	return left, approved
}

// tryCodes first lets through what a failed update had passed. It then tries a code for all the rest,
// for each of them alone, and for those that are left after that.
func (g Gate[B]) tryCodes(
	refusals []Refusal[B], memory plan.Memory[B],
) (left []Refusal[B], approved map[string]plan.Approved) {
	approved = map[string]plan.Approved{}
	for _, refused := range refusals {
		unfinished, isUnfinished := memory.Approved[refused.Name]
		if isUnfinished && slices.ContainsFunc(unfinished.Codes, g.hasCode) && refused.isCoveredBy(unfinished) {
			approved[refused.Name] = unfinished
		} else {
			left = append(left, refused)
		}
	}
	unspent := g.unspentCodes(memory.Spent)
	if len(left) == 0 || len(unspent) == 0 {
		return left, approved
	}
	// passes reports whether a code is given for exactly these refusals.
	passes := func(together []Refusal[B]) bool {
		codes := lists.Filter(unspentCodesFor(together, memory.Spent), func(code string) bool {
			return lists.HasSorted(unspent, code)
		})
		if len(codes) == 0 {
			return false
		}
		for _, refused := range together {
			approved[refused.Name] = plan.Approved{Codes: codes, Digest: refused.digest()}
		}
		return true
	}
	if passes(left) {
		return nil, approved
	}
	left = lists.Filter(left, func(alone Refusal[B]) bool { return !passes([]Refusal[B]{alone}) })
	if passes(left) {
		return nil, approved
	}
	return left, approved
}

// reasonsOf gives the keys of the entries of approve_once that are used, sorted.
func (g Gate[B]) reasonsOf(approved map[string]plan.Approved) []string {
	used := plan.CodesOf(approved)
	return lists.Filter(lists.SortedKeys(g.ApproveOnce), func(reason string) bool {
		isUsed := func(code string) bool { return lists.HasSorted(used, code) }
		return slices.ContainsFunc(strings.Fields(g.ApproveOnce[reason]), isUsed)
	})
}
