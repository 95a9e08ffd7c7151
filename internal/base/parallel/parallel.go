// Package parallel spreads loops over the cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

var workerLimit atomic.Int64

// SetWorkers fixes how many goroutines each loop uses. Zero means GOMAXPROCS.
func SetWorkers(n int) { workerLimit.Store(int64(n)) }

// Workers is how many goroutines each loop uses.
func Workers() int {
	if n := workerLimit.Load(); n > 0 {
		return int(n)
	}
	return runtime.GOMAXPROCS(0)
}

// For calls do for each index below n, and stops early when ctx ends.
func For(ctx context.Context, n int, do func(i int)) error {
	return ForEach(ctx, n, func() func(int) { return do })
}

// ForEach is For with private state: each goroutine calls newWorker once and
// gives its indices to the function returned. A panic in a worker is raised
// again in the caller, as an error that holds the worker's stack, so that the
// explorer can recover and restore the terminal.
func ForEach(ctx context.Context, n int, newWorker func() func(i int)) error {
	var (
		next    atomic.Int64
		running sync.WaitGroup
		failure atomic.Pointer[workerPanic]
	)
	for range min(Workers(), n) {
		running.Add(1)
		start(func() {
			defer running.Done()
			defer func() {
				if cause := recover(); cause != nil {
					failure.CompareAndSwap(nil, withStack(cause))
				}
			}()
			do := newWorker()
			for ctx.Err() == nil && failure.Load() == nil {
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				do(i)
			}
		})
	}
	running.Wait()
	if first := failure.Load(); first != nil {
		panic(first)
	}
	return ctx.Err()
}

// Counter returns a function for workers to call after each of total tasks. It
// passes the fraction done to report, one call at a time and never decreasing.
func Counter(total int, report func(done float64)) func() {
	if report == nil {
		return func() {}
	}
	var (
		mu   sync.Mutex
		done int
	)
	return func() {
		mu.Lock()
		defer mu.Unlock()
		done++
		report(float64(done) / float64(total))
	}
}
