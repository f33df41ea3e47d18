// Package node runs a real, disposable Elasticsearch on loopback: one node, or a cluster of three.
// It needs a JDK, and Maven for the first start of each version, which is then cached under esroles
// in the user's cache folder.
//
// An 8.x node is Elastic's test distribution. There is none for 9.x, so that node is made of the
// published jars in the layout of 8.19. The server, security and licence code is Elastic's own,
// unchanged. These things differ from a user's cluster:
//
//   - The classes in java/ stand in for GET /, which here needs no privilege; for the analyzers of
//     the security index; for the Mustache engine, which is that of 7.17; and for the one Painless
//     script through which a role query sees a role's name.
//   - There is no Kibana, and there are no modules for data streams, Painless, reindex or ILM.
//     GET /_xpack fails.
//   - 9.x uses the index templates of 8.19, and runs without the entitlement agent.
//   - It runs without TLS, on a trial licence, with the cheap settings of config.go.
//
// Serverless and an expired licence cannot be had this way.
package node

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"terraform-provider-esroles/internal/testing/node/tether"
)

// The superuser of every node.
const (
	Username = "elastic"
	Password = "changeme"
)

const DefaultVersion = "9.5.3"

// Versions can be started. Each has its checksums in artifacts/.
var Versions = []string{"8.14.3", "8.15.0", "8.19.21", DefaultVersion}

const startTimeout = 5 * time.Minute

// Node is a running Elasticsearch.
type Node struct {
	URL string
	// Name is set for the nodes of a Cluster.
	Name string

	home   *tether.Tether
	server *exec.Cmd
	exited chan struct{}
	// The end of the log, which goes with the home. It is set once exited is closed.
	lastWords string
}

// Start returns once the node answers. The context limits only the start: the node
// runs until Stop is called, or this process ends.
func Start(ctx context.Context, config Config) (*Node, error) {
	n, err := startWithoutWaiting(ctx, config)
	if err != nil {
		return nil, err
	}
	if err := n.await(ctx, n.isReady); err != nil {
		return nil, err
	}
	return n, nil
}

func startWithoutWaiting(ctx context.Context, config Config) (*Node, error) {
	version := cmp.Or(config.Version, DefaultVersion)
	if !slices.Contains(Versions, version) {
		return nil, fmt.Errorf("unknown Elasticsearch version %q: choose one of %s",
			version, strings.Join(Versions, ", "))
	}
	jdk, err := findJDK(version, jdkCandidates())
	if err != nil {
		return nil, err
	}
	d := distribution{version, jdk}
	cached, err := d.cached(ctx)
	if err != nil {
		return nil, fmt.Errorf("assembling Elasticsearch %s: %w", version, err)
	}
	home, err := tether.New()
	if err != nil {
		return nil, err
	}
	n := &Node{home: home, exited: make(chan struct{})}
	if err := n.launch(d, cached, config); err != nil {
		home.Close()
		return nil, fmt.Errorf("launching Elasticsearch %s with the JDK in %s: %w", version, jdk, err)
	}
	return n, nil
}

// ConfigDir is the folder in which the node watches files such as roles.yml.
func (n *Node) ConfigDir() string { return filepath.Join(n.home.Dir, "config") }

// Pause freezes the node until Resume. What is sent to it meanwhile waits, and its cluster takes
// half a minute to give it up.
func (n *Node) Pause() error { return tether.Pause(n.server) }

func (n *Node) Resume() error { return tether.Resume(n.server) }

// Stop kills the node, with no time to finish anything, and removes its data.
func (n *Node) Stop() {
	n.home.Close()
	<-n.exited
}

// launch runs a copy of the distribution: a node writes to its home, and the user
// nobody, who runs it in root's place, may be unable to read the cache.
func (n *Node) launch(d distribution, cached string, config Config) error {
	home := n.home.Dir
	if err := os.CopyFS(home, os.DirFS(cached)); err != nil {
		return err
	}
	if err := errors.Join(config.write(home), os.Mkdir(tempDir(home), 0o700)); err != nil {
		return err
	}
	log, err := os.Create(filepath.Join(home, "logs", "console.log"))
	if err != nil {
		return err
	}
	server := d.serverCommand(home)
	server.Stdout, server.Stderr = log, log
	if err = n.home.DropRoot(server); err == nil {
		err = n.home.Start(server)
	}
	if err != nil {
		return errors.Join(err, log.Close())
	}
	n.server = server
	go func() {
		_ = server.Wait()
		n.lastWords = tail(log)
		_ = log.Close()
		n.home.Close()
		close(n.exited)
	}()
	return nil
}

func (d distribution) serverCommand(home string) *exec.Cmd {
	server := exec.Command(filepath.Join(home, "bin", "elasticsearch"))
	if !hasTestDistribution(d.version) {
		server = exec.Command(d.jdk.tool("java"), "@config/jvm.options",
			"-Des.distribution.type=tar", "--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED",
			"-cp", "launcher:lib/*", "Launcher")
		for _, secret := range secrets {
			server.Args = append(server.Args, secret.name+"="+secret.value)
		}
	}
	server.Dir, server.Env = home, d.scriptEnvironment(tempDir(home))
	return server
}

// 8.19 refuses a temporary folder that holds its modules, so the home itself will not do.
func tempDir(home string) string { return filepath.Join(home, "tmp") }

func tail(log *os.File) string {
	const size = 8000
	info, err := log.Stat()
	if err != nil {
		return err.Error()
	}
	end := make([]byte, size)
	length, _ := log.ReadAt(end, max(0, info.Size()-size))
	return string(end[:length])
}

// await stops a starting node that does not come to meet the condition.
func (n *Node) await(ctx context.Context, condition func(context.Context) bool) error {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	for !condition(ctx) {
		var err error
		select {
		case <-ctx.Done():
			err = ctx.Err()
		case <-n.exited:
			err = errors.New("it exited")
		case <-time.After(200 * time.Millisecond):
			continue
		}
		n.Stop()
		return fmt.Errorf("starting Elasticsearch: %w. Its log ends:\n%s", err, n.lastWords)
	}
	return nil
}

// address is where the node listens for "http" or "transport". It is empty until the node does.
func (n *Node) address(protocol string) string {
	address, _ := os.ReadFile(filepath.Join(n.home.Dir, "logs", protocol+".ports"))
	return strings.TrimSpace(string(address))
}

// isReady also sets the URL.
func (n *Node) isReady(ctx context.Context) bool {
	address := n.address("http")
	if address == "" {
		return false
	}
	n.URL = "http://" + address
	return n.hasLicence(ctx)
}

// The licence is the last thing that a new cluster gets.
func (n *Node) hasLicence(ctx context.Context) bool {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, n.URL+"/_license", nil)
	if err != nil {
		return false
	}
	request.SetBasicAuth(Username, Password)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	return response.StatusCode == http.StatusOK
}
