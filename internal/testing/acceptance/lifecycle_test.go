package acceptance

import "testing"

func TestLifecycle(t *testing.T) {
	p := newCluster(t).newProject()
	p.step(`
		role "§b" { cluster = ["monitor"] }
		role "§c" {}
		roles_json = { "§a" = jsonencode({ indices = [{ names = "logs-*", privileges = ["read"] }] }) }`,
		verdicts{"§a": "created", "§b": "created", "§c": "created"}, "POST §a §b §c")
	p.wantAttribute("names", `["§a", "§b", "§c"]`)

	const edited = `
		role "§b" { cluster = ["monitor", "manage_pipeline"] }
		role "§d" {}
		roles_json = { "§a" = jsonencode({ indices = [{ names = "logs-*", privileges = ["read"] }] }) }`
	p.step(edited, verdicts{"§a": "noop", "§b": "updated", "§c": "deleted", "§d": "created"}, "POST §b §d", "DELETE §c")

	p.delete("§a")
	p.put("§d", `{"cluster":["all"]}`)
	p.step(edited, verdicts{"§a": "created", "§b": "noop", "§d": "updated"}, "POST §a §d")

	const respelled = `
		role "§a" {
		  indices {
		    names      = ["logs-*", "logs-*"]
		    privileges = ["READ"]
		  }
		}
		roles_json = { "§b" = jsonencode({ cluster = ["manage_pipeline", "monitor"], run_as = [] }), "§d" = "{ }" }`
	p.step(respelled, verdicts{"§a": "noop", "§b": "noop", "§d": "noop"})

	p.step(``, verdicts{"§a": "deleted", "§b": "deleted", "§d": "deleted"}, "DELETE §a §b §d")
	p.destroy()
}

func TestRemovedMetadataKeyIsReallyRemoved(t *testing.T) {
	isLong(t)
	p := newCluster(t).newProject()
	p.step(`
		role "§a" { metadata = jsonencode({ owner = { team = "x", phone = 1 } }) }
		role "§b" { metadata = jsonencode({ kept = 1 }) }`,
		verdicts{"§a": "created", "§b": "created"}, "POST §a §b")
	p.step(`
		role "§a" { metadata = jsonencode({ owner = { team = "x" } }) }
		role "§b" { metadata = jsonencode({ kept = 2, added = null }) }`,
		verdicts{"§a": "updated", "§b": "updated"}, "POST §b", "PUT §a")
	p.wantField("§a", "metadata", `{"owner":{"team":"x"}}`)
	p.wantField("§b", "metadata", `{"kept":2,"added":null}`)
	p.destroy()
}

func TestRemovedGlobalPrivilegeIsReallyRemoved(t *testing.T) {
	isLong(t)
	p := newCluster(t).needs(stackFeatures).newProject()
	const application, profile = `application = { manage = { applications = ["app"] } }`, `profile = { write = { applications = ["app"] } }`
	p.step(`role "§a" { global = jsonencode({ `+application+`, `+profile+` }) }`, verdicts{"§a": "created"}, "POST §a")
	p.step(`role "§a" { global = jsonencode({ `+profile+` }) }`, verdicts{"§a": "updated"}, "PUT §a")
	p.step(`role "§a" {}`, verdicts{"§a": "updated"}, "PUT §a")
	p.wantField("§a", "global", `null`)
	p.destroy()
}

func TestTaintedSetIsReplacedWithoutTouchingItsRoles(t *testing.T) {
	isLong(t)
	p := newCluster(t).newProject()
	p.step(keptAndDropped, verdicts{"§kept": "created", "§drop1": "created", "§drop2": "created"}, "POST §drop1 §drop2 §kept")
	p.run(0, "taint "+address)
	p.run(0, "apply -auto-approve", "must be replaced")
	p.wantSettled()
	p.wantWrites()
	p.destroy()
}
