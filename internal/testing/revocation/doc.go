// Package revocation tests that no cache of a real Elasticsearch grants what an apply took away,
// although people keep signing in, Terraform is killed, or a node is.
//
// The tests start their own nodes and run a built provider through a real CLI. They skip unless
// the flag -provider names its folder, as make revocation does.
package revocation
