package simulator

// What changed between the oldest version and the default one, oldest first.
// The privilege names that each release added are in newPrivileges.
var (
	bulkAndQueryAPIs   = since(version{8, 15, 0})
	descriptionField   = since(version{8, 15, 0})
	remoteClusterField = since(version{8, 15, 0})
	globalRoleCategory = since(version{8, 16, 0})
	// indexedBuiltinRoles copies the built-in roles into the security index at
	// start-up, so that queries find them and the index always exists.
	indexedBuiltinRoles = since(version{8, 18, 0})
	typedRoutesRemoved  = since(version{9, 0, 0})
	legacyRolesRemoved  = since(version{9, 0, 0})
	failureStore        = since(version{9, 1, 0}, version{8, 19, 0})
	// The releases of these two are estimated from the dates of the changes.
	globalRolePrivilegeCheck = since(version{9, 1, 0}, version{8, 19, 0})
	strictIndexPatterns      = since(version{9, 3, 0}, version{9, 2, 4}, version{9, 1, 10}, version{8, 19, 10})

	globalDataSourceCategory = since(version{9, 5, 0})
	implicitPrivileges       = since(version{9, 5, 0})
)

// newPrivileges holds the privilege names that the oldest version lacks.
var newPrivileges = map[string]feature{
	"monitor_stats":        since(version{8, 17, 0}),
	"manage_failure_store": failureStore,
	"read_failure_store":   failureStore,
	"monitor_esql":         since(version{9, 1, 0}),
	"clone_api_key":        since(version{9, 4, 0}),
	"create_view":          since(version{9, 4, 0}),
	"delete_view":          since(version{9, 4, 0}),
	"manage_view":          since(version{9, 4, 0}),
	"read_view_metadata":   since(version{9, 4, 0}),
	"manage_reindex":       since(version{9, 5, 0}),
	"monitor_reindex":      since(version{9, 5, 0}),
}
