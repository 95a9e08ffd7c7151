// Package ulimit makes a program fit for life under ulimit -v or -d, as on many clusters. It acts when it is imported.
//
// Go cannot recover when the system refuses it memory: it prints its stacks and exits. So under such a limit the
// program runs as a child of itself, and the parent turns that crash into one sentence.
//
// It imports little, so that it is initialised before the packages whose start-up could already meet the limit.
package ulimit
