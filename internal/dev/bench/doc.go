// Package bench holds the benchmarks that measure biview beside outside
// baselines. docs/performance.md gives their commands and results.
package bench
