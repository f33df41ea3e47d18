package rule

import "terraform-provider-esroles/internal/jsontree"

// ForUser gives a rule for the people whom r matches, and who have this name in this realm.
func (r Rule) ForUser(username, realm string) Rule {
	is := func(field, value string) jsontree.Value {
		return objectWith(fieldKey, objectWith(field, jsontree.NewString(value)))
	}
	conditions := jsontree.NewArray(is("username", username), is("realm.name", realm), r.Document())
	return Rule{document: objectWith(allKey, conditions), prepared: &prepared{}}
}
