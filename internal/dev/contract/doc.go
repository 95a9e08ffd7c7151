// Package contract has only tests. They keep biview's promises to those who
// build on it: imports run one way, and no exported name, flag, JSON field or
// export column is removed or changed.
//
// The records are in testdata. Additions do not fail the tests; to record them, run
//
//	go test ./internal/dev/contract -update
package contract
