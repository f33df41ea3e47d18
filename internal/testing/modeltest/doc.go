// Package modeltest checks the life of a set against five rules, by running random stories through a real
// Terraform or OpenTofu and watching what each request does to the simulator. It has no code but its test.
//
// A story is a short sequence of steps that follows from one seed. A step edits the configuration, may arrange
// some trouble, and then makes a run: a saved plan and its apply. Every run is judged by rules_test.go.
//
//	go test ./internal/testing/modeltest -v -timeout 0 -steps 2000        a long run, with totals
//	go test ./internal/testing/modeltest -v -run Rules -steps 1 -seed 17  one story again
//
// A story with an odd seed has role sets, and one with an even seed has mapping sets, unless -kind says which.
// kind_test.go has all that differs.
//
// The stories of owners_test.go have two workspaces, and judge by the server alone that each keeps off the other's
// roles. With -real-cluster, as in make testacc, they run on a real node.
//
// The seed fixes the steps, but not the order in which Terraform applies sets, so a failure may need -count.
//
// To cover a new argument that is a list of patterns, add it to patternArguments. For any other, give it a field
// in set, a line in set.render and an entry in edits.
package modeltest
