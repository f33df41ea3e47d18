// Package conformance holds the tests that take a real Elasticsearch node for their judge.
//
// They run when ESROLES_TEST_NODE names the node's version, such as 8.19.21, and reach it through
// ELASTICSEARCH_ENDPOINTS, ELASTICSEARCH_USERNAME and ELASTICSEARCH_PASSWORD. Otherwise they skip.
// The node needs a trial licence. It may be shared: a test gives all that it creates a random
// prefix, and deletes it afterwards.
package conformance
