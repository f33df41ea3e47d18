package node

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
)

const clusterSize = 3

var clusterSettings = []string{
	"discovery.type: multi-node",
	// The ports are not known beforehand. So a node starts alone, and then reads the others' from a file.
	"discovery.initial_state_timeout: 0s",
	"discovery.seed_providers: file",
	// A shard stays where a test has found it.
	"cluster.routing.rebalance.enable: none",
}

// Cluster is three nodes, any of which can be its master.
type Cluster struct {
	// Nodes are those that run.
	Nodes []*Node

	config       Config
	nodesStarted int
}

// StartCluster is like Start. The default heap of each node is "512m".
func StartCluster(ctx context.Context, config Config) (*Cluster, error) {
	config.Heap = cmp.Or(config.Heap, "512m")
	config.Settings = slices.Concat(clusterSettings, config.Settings)
	c := &Cluster{config: config}
	if err := c.fill(ctx, "cluster.initial_master_nodes: [node-1, node-2, node-3]"); err != nil {
		c.Stop()
		return nil, err
	}
	return c, nil
}

// Kill takes one node from the cluster, as a power cut would.
func (c *Cluster) Kill(victim *Node) {
	victim.Stop()
	c.Nodes = slices.DeleteFunc(slices.Clone(c.Nodes), func(n *Node) bool { return n == victim })
}

// Heal starts a new node in place of one that was killed. It does nothing to a whole cluster.
func (c *Cluster) Heal(ctx context.Context) error { return c.fill(ctx) }

// Stop kills every node and removes its data.
func (c *Cluster) Stop() {
	for _, n := range c.Nodes {
		n.Stop()
	}
}

// fill starts the nodes that are missing, with these further settings.
func (c *Cluster) fill(ctx context.Context, settings ...string) error {
	for len(c.Nodes) < clusterSize {
		c.nodesStarted++
		name := fmt.Sprintf("node-%d", c.nodesStarted)
		config := c.config
		config.Settings = slices.Concat(config.Settings, settings, []string{"node.name: " + name})
		n, err := startWithoutWaiting(ctx, config)
		if err != nil {
			return err
		}
		n.Name = name
		c.Nodes = append(c.Nodes, n)
	}
	if err := c.introduceNodes(ctx); err != nil {
		return err
	}
	for _, n := range c.Nodes {
		if err := n.await(ctx, n.isReady); err != nil {
			return err
		}
	}
	return nil
}

// introduceNodes tells each node where the others listen.
func (c *Cluster) introduceNodes(ctx context.Context) error {
	var addresses []string
	for _, n := range c.Nodes {
		isListening := func(context.Context) bool { return n.address("transport") != "" }
		if err := n.await(ctx, isListening); err != nil {
			return err
		}
		addresses = append(addresses, n.address("transport"))
	}
	for _, n := range c.Nodes {
		if err := writeLines(filepath.Join(n.ConfigDir(), "unicast_hosts.txt"), addresses...); err != nil {
			return err
		}
	}
	return nil
}
