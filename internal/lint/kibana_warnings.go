package lint

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Elasticsearch still grants what these shapes say, but Kibana shows the role as having no privileges there.
const unreadable = "Kibana cannot show or edit this role"

const (
	notKibanasName = `Kibana does not read privileges of the application "kibana". Write %q.`
	notAForm       = "%s is not of a form that Kibana knows. " +
		"Write all, read, space_all, space_read or feature_<id>.<privilege>, " +
		"with only letters, digits, _ and - in each part."
	matchesNoName     = "%s grants nothing: a wildcard matches actions, never names. List each privilege."
	notUnderWildcard  = "%s is not a reserved privilege, so under the application %q " + unreadable + ". %s"
	reservedUnderOne  = "%s is a reserved privilege, so under this application " + unreadable + ". " + moveReserved
	reservedInSpace   = "%s is for all spaces, so on other resources " + unreadable + ". " + moveReserved
	moveReserved      = `Move it to an entry with the application "kibana-*" and the resource "*".`
	starInSpace       = `"*" is for all spaces, so on other resources ` + unreadable + ". %s"
	globalBaseInSpace = `%q is Kibana's privilege for all spaces. For named spaces write "space_%s".`
	spaceBaseOnStar   = `%q is Kibana's privilege for named spaces. For the resource "*" write %q.`
	baseWithFeature   = "%q is a base privilege and %s is a feature's, so " + unreadable + ". " +
		"Keep only the base privilege, or replace it with one for each feature that is needed."
	starBesideOther = `"*" stands beside another resource, so ` + unreadable + `. ` +
		`Keep only "*", which is every space, or only the others.`
	listedTwice = "%s is also in applications[%d], so " + unreadable + ". " +
		"Give it one entry, with either a base privilege or those of features."
	notAResource = `%s is not a resource that Kibana knows. Write "*" or %s.`
	notASpaceID  = "%s matches no space: an ID has only lower-case letters, digits, _ and -. " +
		"Write the ID from the space's URL, such as %s."
)

func (c *checker) warnAboutKibana(entries []role.ApplicationEntry) {
	for i, e := range entries {
		path := diag.At("applications").Index(i)
		if e.Application == "kibana" {
			c.Add(path.Key("application"), notKibanasName, role.KibanaApplication)
		}
		if strings.HasPrefix(e.Application, "kibana-") || isEveryKibana(e.Application) {
			c.warnAboutKibanaPrivileges(path, e)
			c.warnAboutKibanaResources(path.Key("resources"), e)
		}
	}
	if len(entries) > 1 {
		c.warnAboutRepeatedResources(entries)
	}
}

// knownItems leaves out the items of the list at path that are gaps.
func (c *checker) knownItems(path diag.Path, list []string) (known []string) {
	for i, item := range list {
		if c.draft.isKnown(path.Index(i)) {
			known = append(known, item)
		}
	}
	return known
}

func (c *checker) warnAboutKibanaPrivileges(entry diag.Path, e role.ApplicationEntry) {
	path := entry.Key("privileges")
	onStar := slices.Contains(e.Resources, "*")
	inSpaces := !onStar && len(c.knownItems(entry.Key("resources"), e.Resources)) > 0
	isOne, isEvery := isOneKibana(e.Application), isEveryKibana(e.Application)
	isRead := isOne || isEvery

	var warnings diag.Problems
	base, feature := "", ""
	for i, privilege := range e.Privileges {
		warning := func(format string, args ...any) { warnings.Add(path.Index(i), format, args...) }
		form := formOf(privilege)
		switch {
		case form == wildcardOverNames:
			warning(matchesNoName, diag.Quoted(privilege))
		case form == malformedPrivilege && e.Application != "*":
			warning(notAForm, diag.Quoted(privilege))
		case isEvery && form != reservedPrivilege && privilege != "*":
			warning(notUnderWildcard, diag.Quoted(privilege), e.Application, nameTheApplication)
		case isOne && form == reservedPrivilege:
			warning(reservedUnderOne, diag.Quoted(privilege))
		case isRead && inSpaces && form == reservedPrivilege:
			warning(reservedInSpace, diag.Quoted(privilege))
		case isEvery && inSpaces:
			warning(starInSpace, nameTheApplication)
		case isOne && inSpaces && privilege == "*":
			warning(starInSpace, write("space_all"))
		case isOne && inSpaces && form == globalBase:
			warning(globalBaseInSpace, privilege, privilege)
		case isOne && onStar && form == spaceBase:
			warning(spaceBaseOnStar, privilege, strings.TrimPrefix(privilege, "space_"))
		}
		switch form {
		case globalBase, spaceBase:
			base = privilege
		case featurePrivilege:
			feature = privilege
		default:
		}
	}
	c.addFirstFew(path, warnings)
	if isOne && base != "" && feature != "" {
		c.Add(path, baseWithFeature, base, diag.Quoted(feature))
	}
}

const nameTheApplication = `Move it to an entry for one application, such as "` + role.KibanaApplication + `".`

func (c *checker) warnAboutKibanaResources(path diag.Path, e role.ApplicationEntry) {
	isOther := func(resource string) bool { return resource != "*" }
	hasOther := slices.ContainsFunc(c.knownItems(path, e.Resources), isOther)
	isRead := isOneKibana(e.Application) || isEveryKibana(e.Application)
	if star := slices.Index(e.Resources, "*"); isRead && star >= 0 && hasOther {
		c.Add(path.Index(star), starBesideOther)
	}
	if e.Application == "*" { // its resources may be another application's
		return
	}
	var warnings diag.Problems
	for i, resource := range e.Resources {
		switch id, isSpace := strings.CutPrefix(resource, "space:"); {
		case !isOther(resource):
		case !isSpace:
			warnings.Add(path.Index(i), notAResource, diag.Quoted(resource), diag.Quoted(likelySpace(resource)))
		case id == "" || id != strings.ToLower(id) || strings.Contains(strings.TrimSpace(id), " "):
			warnings.Add(path.Index(i), notASpaceID, diag.Quoted(resource), diag.Quoted(likelySpace(id)))
		}
	}
	c.addFirstFew(path, warnings)
}

// likelySpace gives the resource of a space with this name, by the way in which Kibana makes IDs.
func likelySpace(name string) string {
	id := strings.ReplaceAll(strings.TrimPrefix(strings.ToLower(name), "space:"), " ", "-")
	if !isKibanaID(id) {
		id = "default"
	}
	return "space:" + id
}

// warnAboutRepeatedResources leaves out the repeats that Document does not send: within a list, and of a whole entry.
func (c *checker) warnAboutRepeatedResources(entries []role.ApplicationEntry) {
	type resourceOf struct{ application, resource string }
	firstEntry := map[resourceOf]int{}
	var warnings diag.Problems
	for i, e := range entries {
		if !isOneKibana(e.Application) {
			continue
		}
		for j, resource := range e.Resources {
			key := resourceOf{e.Application, resource}
			first, isRepeat := firstEntry[key]
			switch {
			case !isRepeat:
				firstEntry[key] = i
			case first != i && c.surelyDiffer(first, i):
				path := diag.At("applications").Index(i).Key("resources").Index(j)
				warnings.Add(path, listedTwice, diag.Quoted(resource), first)
			}
		}
	}
	c.addFirstFew(diag.At("applications"), warnings)
}

// surelyDiffer compares the entries of applications at two positions.
func (c *checker) surelyDiffer(i, j int) bool {
	differ := func(key string, x, y []string) bool {
		isKnownIn := func(entry int) bool { return c.draft.isKnown(diag.At("applications").Index(entry).Key(key)) }
		self := func(item string) string { return item }
		return isKnownIn(i) && isKnownIn(j) && !slices.Equal(lists.DistinctBy(x, self), lists.DistinctBy(y, self))
	}
	a, b := c.draft.Role.Applications[i], c.draft.Role.Applications[j]
	return differ("privileges", a.Privileges, b.Privileges) || differ("resources", a.Resources, b.Resources)
}
