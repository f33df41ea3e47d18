// Package tfset is what the role set and the mapping set have in common on Terraform's side:
// the arguments that guard a set, its computed attributes, and its import IDs.
package tfset

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/tfvalue"
	"terraform-provider-esroles/internal/wildcard"
)

type (
	text     = tfvalue.Value[string]
	textList = tfvalue.List[string]
	textMap  = tfvalue.Map[string]
)

// Settings are the arguments that both sets have.
type Settings struct {
	Owner          text                          `json:"owner"`
	Overwrite      textList                      `json:"overwrite"`
	Prune          textList                      `json:"prune"`
	NeverDelete    textList                      `json:"never_delete"`
	MaxDeletions   tfvalue.Value[tfvalue.Number] `json:"max_deletions"`
	ForbidWidening textList                      `json:"forbid_widening"`
	ApproveOnce    textMap                       `json:"approve_once"`
}

// Known gives a set with the known part of the settings, and no items yet.
func Known[B item.Body[B]](s Settings) plan.Set[B] {
	set := plan.Set[B]{
		Items:      item.Bodies[B]{},
		Owner:      s.Owner.V,
		Overwrite:  KnownPatterns(s.Overwrite),
		Prune:      KnownPatterns(s.Prune),
		Protection: plan.Protection{NeverDelete: KnownPatterns(s.NeverDelete)},
		Gate:       plan.Gate{ForbidWidening: KnownPatterns(s.ForbidWidening), ApproveOnce: map[string]string{}},
	}
	for reason, code := range s.ApproveOnce.V {
		if code.IsKnown {
			set.ApproveOnce[reason] = code.V
		}
	}
	if limit, isCount := s.MaxDeletions.V.Count(); isCount {
		set.MaxDeletions = &limit
	}
	return set
}

// Unknown gives the rest of them.
func (s Settings) Unknown() plan.Unknown {
	return plan.Unknown{
		Values:       map[string][]diag.Path{},
		Prune:        UnknownPatterns(s.Prune),
		Overwrite:    UnknownPatterns(s.Overwrite),
		Gate:         UnknownPatterns(s.ForbidWidening),
		ApproveOnce:  s.hasUnknownCodes(),
		Owner:        s.Owner.IsUnknown,
		NeverDelete:  len(UnknownPatterns(s.NeverDelete)) > 0,
		MaxDeletions: s.MaxDeletions.IsUnknown,
	}
}

func (s Settings) HasUnknown() bool {
	patterns := slices.Concat(UnknownPatterns(s.ForbidWidening),
		UnknownPatterns(s.Overwrite), UnknownPatterns(s.Prune), UnknownPatterns(s.NeverDelete))
	return len(patterns) > 0 || s.MaxDeletions.IsUnknown || s.Owner.IsUnknown || s.hasUnknownCodes()
}

func (s Settings) hasUnknownCodes() bool {
	isUnknown := func(code text) bool { return code.IsUnknown }
	return s.ApproveOnce.IsUnknown || slices.ContainsFunc(slices.Collect(maps.Values(s.ApproveOnce.V)), isUnknown)
}

// SetProtection records a protection that includes the settings' own.
func (s *Settings) SetProtection(protection plan.Protection) {
	if len(protection.NeverDelete) > len(s.NeverDelete.V) {
		s.NeverDelete = tfvalue.ListOf(protection.NeverDelete, func(p wildcard.Pattern) text {
			return tfvalue.Known(p.String())
		})
	}
	if limit := protection.MaxDeletions; limit != nil {
		s.MaxDeletions = tfvalue.Known(tfvalue.Number(strconv.Itoa(*limit)))
	}
}

func KnownPatterns(list textList) wildcard.List {
	var parsed wildcard.List
	for _, item := range list.V {
		if item.IsKnown {
			parsed = append(parsed, wildcard.Parse(item.V))
		}
	}
	return parsed
}

// UnknownPatterns gives patterns that match every name that the unknown part of a list could.
func UnknownPatterns(list textList) wildcard.List {
	if list.IsUnknown {
		return wildcard.Everything
	}
	var widest wildcard.List
	for _, item := range list.V {
		if item.IsUnknown {
			beforeEscapes, _, _ := strings.Cut(item.Prefix, `\`)
			widest = append(widest, wildcard.Parse(beforeEscapes+"*"))
		}
	}
	return widest
}
