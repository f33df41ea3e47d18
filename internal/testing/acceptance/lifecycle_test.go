package acceptance

import "testing"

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
