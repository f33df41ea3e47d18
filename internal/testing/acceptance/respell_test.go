package acceptance

import (
	"strings"
	"testing"
)

func blockOf(name string, lines ...string) string {
	return "role \"" + name + "\" {\n" + strings.Join(lines, "\n") + "\n}\n"
}

func indicesOf(names, privileges string) string {
	return "indices {\n names = [" + names + "]\n privileges = [" + privileges + "]\n}"
}

func (p *project) wantHidden(secret, output string) {
	p.t.Helper()
	if strings.Contains(output, secret) {
		p.t.Fatalf("%q is shown:\n%s", secret, output)
	}
}

func TestRespelledBlockGivesNoDiff(t *testing.T) {
	p := newCluster(t).needs(stackFeatures).newProject()
	p.declare(blockOf("§a", `cluster = ["monitor", "manage_pipeline"]`, `metadata = jsonencode({ a = 1, b = 2 })`,
		indicesOf(`"one", "two"`, `"read"`), indicesOf(`"three"`, `"write"`)))
	p.run(0, "apply -auto-approve")

	respelled := func(more string) string {
		return blockOf("§a", `cluster = ["manage_pipeline", "MONITOR", "monitor"]`, `metadata = "{ \"b\": 2, \"a\": 1 }"`,
			indicesOf(`"three"`, `"write"`), indicesOf(`"two", "one"`, `"READ"`), more)
	}
	p.declare(respelled(""))
	p.wantSettled()

	p.declare(respelled(`run_as = ["u"]`) + blockOf("§b"))
	p.wantHidden("MONITOR", p.run(0, "apply -auto-approve", `"§a" = "noop" -> "updated"`))
	p.wantSettled()

	p.put("§a", `{"cluster":["all"]}`)
	p.run(0, "apply -auto-approve", `+ "MONITOR"`)
	p.run(0, "state rm "+address)
	p.run(0, "import "+address+" §a,§b")
	p.run(0, "plan -detailed-exitcode")
	p.run(0, "apply -auto-approve -replace="+address)
	p.wantSettled()
}

func TestRespellingOfAnotherShapeIsANoop(t *testing.T) {
	p := newCluster(t).newProject()
	entry := indicesOf(`"a"`, `"read"`)
	p.declare(blockOf("§a", entry))
	p.run(0, "apply -auto-approve")
	p.declare(blockOf("§a", `cluster = []`, entry, entry))
	p.plan(verdicts{})
	p.applySaved()
}

func TestMovingASoleNoneIsAChange(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(blockOf("§a", indicesOf(`"a"`, `"none", "read"`)))
	p.run(0, "apply -auto-approve")
	p.declare(blockOf("§a", indicesOf(`"a"`, `"read", "none"`)))
	p.plan(verdicts{"§a": "updated"})
	p.applySaved()
}

func TestUnknownValueMayTurnOutARespelling(t *testing.T) {
	p := newCluster(t).needs(stackFeatures).newProject()
	const later = "terraform_data.later.output"
	read, write := indicesOf(`"a"`, `"read"`), indicesOf(`"b"`, `"write"`)
	p.declare(blockOf("§item", indicesOf(`"a", "b"`, `"read"`)) +
		blockOf("§changed", indicesOf(`"c", "b"`, `"read"`)) +
		blockOf("§surely", indicesOf(`"a", "b"`, `"read"`)) +
		blockOf("§entry", read, write) +
		blockOf("§ignored", `run_as = ["kept"]`, read, write) +
		blockOf("§key", `run_as = ["a"]`, read, write))
	p.run(0, "apply -auto-approve")
	p.forgetRequests()

	p.write("later.tf", `resource "terraform_data" "later" { input = "a" }`)
	p.declare(blockOf("§item", indicesOf(`"b", `+later, `"read"`)) +
		blockOf("§changed", indicesOf(`"b", `+later, `"read"`)) +
		blockOf("§surely", indicesOf(`"new", `+later, `"read"`)) +
		blockOf("§entry", write, indicesOf(later, `"read"`)) +
		blockOf("§ignored", `run_as = ["other"]`, write, read) +
		blockOf("§key", `run_as = [`+later+`]`, write, read) +
		`lifecycle { ignore_changes = [role["§ignored"].run_as] }`)
	p.run(0, "plan -out=saved", `"new"`)
	p.applySaved()
	p.wantWrites("POST §changed §surely")
	p.wantField("§changed", "indices", `[{"names":["b","a"],"privileges":["read"],"allow_restricted_indices":false}]`)
}

func TestRespellingWithSensitiveValuesSettles(t *testing.T) {
	isLong(t)
	p := newCluster(t).needs(stackFeatures).newProject()
	declare := func(whole, moved, repeated string) {
		p.declare(blockOf("§whole", "run_as = sensitive(["+whole+"])") +
			blockOf("§moved", "run_as = ["+moved+"]") + blockOf("§repeated", "run_as = ["+repeated+"]"))
	}
	declare(`"a", "secret"`, `"a", sensitive("item")`, `"a"`)
	p.run(0, "apply -auto-approve")
	declare(`"secret", "a"`, `sensitive("item"), "a"`, `"a", sensitive("a")`)
	p.wantHidden("secret", p.run(0, "apply -auto-approve"))
	p.wantSettled()
	// Terraform masks by position. The manual warns of this, and gives -replace as the remedy.
	p.wantHidden("secret", p.run(0, "show", `"item"`))
	p.run(0, "apply -auto-approve -replace="+address)
	p.wantHidden(`"item"`, p.run(0, "show"))
}

func TestDriftOutOfNFCStaysMasked(t *testing.T) {
	isLong(t)
	p := newCluster(t).newProject()
	block := blockOf("§a", `metadata = sensitive(jsonencode({ key = "secret" }))`, indicesOf(`"caf\u00e9"`, `"read"`))
	p.declare(block)
	p.run(0, "apply -auto-approve")
	const drifted = `{"metadata":{"key":"secret","e\u0301":1},"indices":[{"names":["cafe\u0301"],"privileges":["read"]}]}`
	p.put("§a", drifted)
	p.wantHidden("secret", p.run(0, "apply -auto-approve -refresh-only", `not-NFC:\"cafe\\u0301\"`))
	p.run(0, "plan -detailed-exitcode -refresh-only")

	p.declare(block + `forbid_widening = ["*"]`)
	p.wantHidden("secret", p.applyFails("allow_restoring"))
	p.declare(block + "forbid_widening = [\"*\"]\nallow_restoring = [\"*\"]")
	p.wantHidden("secret", p.run(0, "apply -auto-approve -refresh=false", `"§a" = "noop" -> "updated"`))
	p.wantSettled()

	p.put("§a", drifted)
	p.declare(blockOf("§a", indicesOf(`"caf\u00e9"`, `"read"`)) + `lifecycle { ignore_changes = [role["§a"].indices] }`)
	p.apply()
	p.wantField("§a", "indices", `[{"names":["cafe\u0301"],"privileges":["read"],"allow_restricted_indices":false}]`)
}
