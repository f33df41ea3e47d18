package simulator

// unsetGlobal has the categories of global that GET shows even when they are unset.
func (d *dialect) unsetGlobal() freeObject {
	global := freeObject{"application": map[string]any{}, "profile": map[string]any{}}
	if d.has(globalRoleCategory) {
		global["role"] = map[string]any{}
	}
	if d.has(globalDataSourceCategory) {
		global["data_source"] = []any{}
	}
	return global
}

// completeGlobal gives nothing if no category is set, and otherwise all that the version knows.
// The empty objects merge to nothing in a bulk put, so a stored privilege stays granted.
func (d *dialect) completeGlobal(sent freeObject) (freeObject, error) {
	global, anySet := d.unsetGlobal(), false
	for category, value := range sent {
		_, known := global[category]
		if isServiceAccount := d.serviceAccountCategory && category == "service_account"; !known && !isServiceAccount {
			return nil, badRequest(typeContentParse, "failed to parse privilege. unknown category [%s]", category)
		}
		if text := string(marshal(value)); text != "{}" && text != "[]" {
			dropRepeatedApplications(value)
			global[category], anySet = value, true
		}
	}
	if !anySet {
		return nil, nil
	}
	return global, nil
}

// dropRepeatedApplications changes {operation: {"applications": [...]}} in place.
func dropRepeatedApplications(category any) {
	operations, _ := category.(map[string]any)
	for _, operation := range operations {
		lists, _ := operation.(map[string]any)
		if items, found := lists["applications"].([]any); found {
			applications := make([]string, len(items))
			for i, item := range items {
				applications[i], _ = item.(string)
			}
			lists["applications"] = distinct(applications)
		}
	}
}
