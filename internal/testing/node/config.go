package node

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Config describes a node. The zero value is a good one.
type Config struct {
	// One of Versions. The default is DefaultVersion.
	Version string
	// In the JVM's notation, such as "512m". The default is "1g".
	Heap string
	// Lines of elasticsearch.yml, such as "xpack.license.self_generated.type: basic".
	// Each replaces the default of the same name.
	Settings []string
}

const realm = "xpack.security.authc.realms.jwt.sso."

var defaultSettings = []string{
	"discovery.type: single-node",
	"network.host: 127.0.0.1",
	// The system picks free ports, and the node writes them to logs/.
	"http.port: 0",
	"transport.port: 0",
	"node.portsfile: true",

	"xpack.security.enabled: true",
	"xpack.license.self_generated.type: trial",
	"xpack.security.authc.password_hashing.algorithm: bcrypt4",
	"cluster.routing.allocation.disk.threshold_enabled: false",
	// Under the serial collector, garbage would count as memory in use.
	"indices.breaker.total.use_real_memory: false",
	// Tests wait for the node to read roles.yml again.
	"resource.reload.interval.high: 200ms",

	realm + "order: 1",
	realm + "allowed_issuer: " + tokenIssuer,
	realm + "allowed_audiences: [" + tokenAudience + "]",
	realm + "allowed_signature_algorithms: [HS256]",
	realm + "claims.principal: sub",
	realm + "claims.groups: groups",
	realm + "claims.dn: dn",
	realm + "client_authentication.type: none",
}

var secrets = []struct{ name, value string }{
	{"bootstrap.password", Password},
	{realm + "hmac_key", tokenKey},
}

// A node lives too briefly to repay the optimising compiler or a concurrent collector.
var cheapJVM = []string{"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-XX:-AlwaysPreTouch"}

func (c Config) write(home string) error {
	heap := cmp.Or(c.Heap, "1g")
	jvmOptions := slices.Concat(cheapJVM, []string{
		"-Xms" + heap, "-Xmx" + heap, "-XX:+ExitOnOutOfMemoryError", "-Djava.io.tmpdir=" + tempDir(home),
	})
	snapshots := "path.repo: " + strconv.Quote(filepath.Join(home, "snapshots"))
	return errors.Join(
		writeLines(filepath.Join(home, "config", "jvm.options"), jvmOptions...),
		writeLines(filepath.Join(home, "config", "elasticsearch.yml"), append(c.settings(), snapshots)...),
	)
}

func (c Config) settings() []string {
	isReplaced := func(line string) bool {
		name, _, _ := strings.Cut(line, ":")
		return slices.ContainsFunc(c.Settings, func(own string) bool { return strings.HasPrefix(own, name+":") })
	}
	return append(slices.DeleteFunc(slices.Clone(defaultSettings), isReplaced), c.Settings...)
}

func writeLines(path string, lines ...string) error {
	return os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o644)
}
