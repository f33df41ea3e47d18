package report

import (
	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
)

// Kind is how a review speaks of all that one item allows.
type Kind[B item.Body[B]] struct {
	describe func(B) []access.Reason
	allows   lead
	// has follows a lead such as isNew, and had follows one such as isDeleted.
	has          lead
	had, nothing string
}

var (
	Roles = Kind[role.Role]{
		describe: describeRole, allows: lead{" allows ", " allow "}, had: " had ", nothing: "no privileges",
	}
	Mappings = Kind[mapping.Mapping]{
		describe: access.DescribeMapping, allows: lead{" gives ", " give "},
		has: lead{"it gives ", "they give "}, had: " gave ", nothing: "nothing to anybody",
	}
)

type section string

const (
	guardsLoosened  section = "Guards loosened"
	prunesMore      section = "Prunes more"
	approvedOnce    section = "Approved once, for"
	allowsMore      section = "Allows more"
	allowsLess      section = "Allows less"
	alreadyRevoked  section = "Already revoked on the server"
	takenOver       section = "Taken over from the server"
	sameAccess      section = "Same access"
	guardsTightened section = "Guards tightened"
	prunesLess      section = "Prunes less"
)

var sections = []section{
	guardsLoosened, prunesMore, approvedOnce, allowsMore, allowsLess, alreadyRevoked, takenOver, sameAccess,
	guardsTightened, prunesLess,
}

// wording is what is said of one item, and of several.
type wording[T any] struct{ one, several T }

func sameForSeveral(detail diag.Phrase) wording[diag.Phrase] {
	return wording[diag.Phrase]{detail, detail}
}

// lead is what comes between the names of items and the details, such as " is new: ".
type lead wording[string]

var (
	isEdited       = lead{": ", ": "}
	isNew          = lead{" is new: ", " are new: "}
	isCreatedAgain = lead{" is created again: ", " are created again: "}
	isDeleted      = lead{" is deleted: it", " are deleted: they"}
	isGone         = lead{" is ", " are "}
	isHeldWith     = lead{", ", ", "}
	isReleased     = lead{" leaves the set, and ", " leave the set, and "}
	isLeftTo       = lead{" belongs to the owner ", " belong to the owner "}
	isTakenFrom    = lead{" is taken from the owner ", " are taken from the owner "}
	isMarked       = lead{" is marked with the owner ", " are marked with the owner "}
	isUnmarked     = lead{" is no longer marked with the owner ", " are no longer marked with the owner "}
	isRenamed      = lead{" takes the place of ", " take the place of "}

	isRestored        = withAside(", changed outside Terraform", isEdited)
	isKept            = withAside(", changed outside Terraform and kept so", isEdited)
	isAdopted         = withAside(", made outside Terraform and now declared,", isNew)
	isRecreated       = withAside(", deleted outside Terraform,", isCreatedAgain)
	isDeletedAsEdited = withAside(", changed outside Terraform,", isDeleted)
	isPruned          = withAside(", made outside Terraform,", isDeleted)
	isPrunedByNewSet  = withAside(", not declared,", isDeleted)
)

func withAside(aside string, rest lead) lead { return lead{aside + rest.one, aside + rest.several} }

func (l lead) and(words string) lead { return lead{l.one + words, l.several + words} }

func (l lead) then(rest lead) lead { return lead{l.one + rest.one, l.several + rest.several} }
