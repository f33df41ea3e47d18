package gate

import (
	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
	"terraform-provider-esroles/internal/work"
)

// Protection is a rule of the provider's protect. No code or approval lifts it.
type Protection struct {
	Label  string
	Access role.Role
	// Nobody but Only may gain any part of the access, and none of Always may lose any. Either may be nil.
	Only, Always *People
}

// People are those whom a rule lists.
type People struct{ Users, Groups wildcard.List }

// Breach is how a run breaks a rule. The rule holds if it has neither Gainers nor Losers.
type Breach struct {
	Label   string
	Gainers []Gainer
	Losers  []Loser
	// GainersIfDirectory are Gainers too if a realm, such as LDAP, lets run_as look up the people of mappings.
	GainersIfDirectory []Gainer
}

type Gainer struct {
	effect.Shift
	Ways []audit.Way
}

type Loser struct {
	effect.Shift
	Lost access.Reasons
}

// Needs gives the parts of an estate without which the rule cannot be judged.
func (p Protection) Needs() []estate.Part {
	parts := []estate.Part{estate.Roles, estate.Users, estate.Mappings, estate.HiddenMappings}
	if len(p.Access.Indices) > 0 {
		return append(parts, estate.IndexNames, estate.ImpliedReads)
	}
	return parts
}

// Judge finds what a transition changes for a rule. It calls for the API keys only if they could matter.
func (p Protection) Judge(t effect.Transition, shifts []effect.Shift, keys func() []estate.Holder) Breach {
	question, _ := access.NewQuestion(p.Access) // it was checked with the configuration
	comparison, breach := audit.Compare(t.Before, t.After, question, t.Actions), Breach{Label: p.Label}
	if p.Only != nil {
		judge := onlyJudge{t, comparison, *p.Only, p.Only.rule()}
		breach.Gainers = judge.gainers(shifts, keys)
		breach.GainersIfDirectory = judge.outsidersWith(comparison.GainedThroughDirectory, shifts)
	}
	if p.Always != nil {
		breach.Losers = p.losers(t, shifts, comparison)
	}
	return breach
}

// rule matches the listed people when they sign in through mappings.
func (p People) rule() rule.Rule {
	return rule.AnyOf(append(work.Map(p.Users, rule.Users), work.Map(p.Groups, rule.Groups)...)...)
}
