package sets

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/gate"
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
	AllowWidening  textMap                       `json:"allow_widening"`
	AllowRestoring textList                      `json:"allow_restoring"`
}

// knownSet gives a set with the known part of the settings, and no items yet.
func knownSet[B item.Body[B]](s *shared) plan.Set[B] {
	set := plan.Set[B]{
		Items:      item.Bodies[B]{},
		Owner:      s.Owner.V,
		Overwrite:  knownPatterns(s.Overwrite),
		Prune:      knownPatterns(s.Prune),
		Protection: plan.Protection{NeverDelete: knownPatterns(s.NeverDelete)},
		Codes:      knownGate[B](s.Settings).Codes(),
		Strays:     s.shownStrays(),
	}
	if limit, isCount := s.MaxDeletions.V.Count(); isCount {
		set.MaxDeletions = &limit
	}
	return set
}

func knownGate[B item.Body[B]](s Settings) gate.Gate[B] {
	g := gate.Gate[B]{
		ForbidWidening: knownPatterns(s.ForbidWidening),
		ApproveOnce:    map[string]string{},
		Unknown: gate.Unknown{
			ForbidWidening: unknownPatterns(s.ForbidWidening), ApproveOnce: s.hasUnknownCodes(),
		},
	}
	for reason, code := range s.ApproveOnce.V {
		if code.IsKnown {
			g.ApproveOnce[reason] = code.V
		}
	}
	return g
}

// newProposal reads the settings of a configuration. It has no items yet.
func newProposal[B item.Body[B]](
	problems *diag.Problems, s *shared, declared Declared[B], parseApproval approvalParser[B],
) (p proposal[B]) {
	declared.checkSettings(problems, s.Settings)
	p.Desired, p.gate = knownSet[B](s), knownGate[B](s.Settings)
	p.gate.AllowWidening = declared.approvals(problems, s.AllowWidening, parseApproval)
	p.gate.AllowRestoring, p.gate.Unknown.Approvals = knownPatterns(s.AllowRestoring), s.unknownApprovals()
	p.Unknown = plan.Unknown{
		Values:       map[string][]diag.Path{},
		Names:        declared.MayHaveMore,
		Prune:        unknownPatterns(s.Prune),
		Overwrite:    unknownPatterns(s.Overwrite),
		Owner:        s.Owner.IsUnknown,
		NeverDelete:  len(unknownPatterns(s.NeverDelete)) > 0,
		MaxDeletions: s.MaxDeletions.IsUnknown,
	}
	return p
}

func (s Settings) hasUnknownSettings() bool {
	patterns := slices.Concat(unknownPatterns(s.ForbidWidening), s.unknownApprovals(),
		unknownPatterns(s.Overwrite), unknownPatterns(s.Prune), unknownPatterns(s.NeverDelete))
	return len(patterns) > 0 || s.MaxDeletions.IsUnknown || s.Owner.IsUnknown || s.hasUnknownCodes()
}

func (s Settings) hasUnknownCodes() bool {
	isUnknown := func(code text) bool { return code.IsUnknown }
	return s.ApproveOnce.IsUnknown || slices.ContainsFunc(slices.Collect(maps.Values(s.ApproveOnce.V)), isUnknown)
}

// setProtection records a protection that includes the settings' own.
func (s *Settings) setProtection(protection plan.Protection) {
	if len(protection.NeverDelete) > len(s.NeverDelete.V) {
		s.NeverDelete = tfvalue.ListOf(protection.NeverDelete, func(p wildcard.Pattern) text {
			return tfvalue.Known(p.String())
		})
	}
	if limit := protection.MaxDeletions; limit != nil {
		s.MaxDeletions = tfvalue.Known(tfvalue.Number(strconv.Itoa(*limit)))
	}
}

func knownPatterns(list textList) wildcard.List {
	var parsed wildcard.List
	for _, item := range list.V {
		if item.IsKnown {
			parsed = append(parsed, wildcard.Parse(item.V))
		}
	}
	return parsed
}

// unknownPatterns gives patterns that match every name that the unknown part of a list could.
func unknownPatterns(list textList) wildcard.List {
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
