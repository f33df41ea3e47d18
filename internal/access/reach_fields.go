package access

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// askedFields are the fields that a question picks.
type askedFields struct {
	named     []pattern.Pattern
	subFields []pattern.Pattern // such as ssn.keyword and address.city, which hold the same data
	except    []pattern.Pattern
}

func newAskedFields(picked *role.FieldSecurity) *askedFields {
	asked := &askedFields{named: otherPatterns(picked.Grant), except: otherPatterns(picked.Except)}
	for _, field := range picked.Grant {
		if pattern.IsRegex(field) {
			asked.subFields = append(asked.subFields, otherPattern("/("+strings.TrimSuffix(field[1:], "/")+`)\..*/`))
		} else {
			asked.subFields = append(asked.subFields, otherPattern(field+".*"))
		}
	}
	return asked
}

// shownField is one way in which a grant shows fields in question.
type shownField struct {
	leak  FieldLeak // zero if the role plainly grants them
	doubt Doubt
}

// shownFields gives the ways in which a grant may show what a question picks.
func (s *search) shownFields(grant *indexGrant, asked *askedFields) (found []shownField) {
	if asked == nil || !grant.hasFieldSecurity() {
		return []shownField{{}}
	}
	for _, e := range grant.entries {
		except := slices.Concat(otherPatterns(e.FieldSecurity.Except), asked.except)
		for _, granted := range otherPatterns(e.FieldSecurity.Grant) {
			for _, wanted := range asked.named {
				if doubt, shows := s.shareField(granted, wanted, except); shows {
					return []shownField{{doubt: doubt}}
				}
			}
			for _, wanted := range asked.subFields {
				if doubt, shows := s.shareField(granted, wanted, except); shows {
					found = append(found, shownField{subFieldLeak(granted, wanted), doubt})
				}
			}
		}
		for _, wanted := range slices.Concat(asked.named, asked.subFields) {
			if doubt, shows := s.shareField(underscoreFields, wanted, except); shows {
				leak := FieldLeak{Cause: UnderscoreFields, Fields: wanted.String()}
				leak.FitsExcept = underscoreFields.SurelyContains(wanted)
				found = append(found, shownField{leak, doubt})
			}
		}
	}
	return found
}

func subFieldLeak(granted, subFields pattern.Pattern) FieldLeak {
	if granted.SurelyContains(subFields) { // the server refuses an except outside the grant
		return FieldLeak{Cause: SubFields, Fields: subFields.String(), FitsExcept: true}
	}
	return FieldLeak{Cause: SubFields, Fields: subFields.String(), Grant: granted.String()}
}

// shareField reports whether some field may match both patterns, and none of the exceptions.
func (s *search) shareField(shown, wanted pattern.Pattern, except []pattern.Pattern) (doubt Doubt, found bool) {
	doubt, overlaps := mayShareName(shown, wanted, s.budget)
	if !overlaps || len(except) == 0 {
		return doubt, overlaps
	}
	others := []pattern.Pattern{shown.Widest()}
	for _, p := range except {
		others, doubt = append(others, p.Narrowest()), cmp.Or(doubt, doubtAboutPattern(p))
	}
	err := withPartOfBudget(s.budget, func(share *work.Budget) error {
		return pattern.Regions(wanted.Widest(), others, share, func(r pattern.Region) bool {
			found = slices.Equal(r.Matching, []int{0})
			return !found
		})
	})
	if err != nil {
		return ComplexPatterns, true
	}
	return doubt, found
}
