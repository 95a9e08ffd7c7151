package jobs

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

var (
	// ErrStopped is the failure of work that the user stopped.
	ErrStopped = errors.New("stopped")
	// ErrPanic is wrapped by the failure of work that panicked.
	ErrPanic = errors.New("internal error")
)

// Pool runs the work of its jobs and collects their results.
type Pool struct {
	fail    func(error)
	runs    []*run
	stopped []*run
	workers sync.WaitGroup
	ready   chan struct{}
	// mu guards each run's pending and final.
	mu sync.Mutex
}

// run is one request of a job.
type run struct {
	job     *Job
	label   string
	started time.Time
	cancel  context.CancelFunc
	done    atomic.Uint64 // a fraction, as float64 bits
	again   func()
	pending func()
	final   bool
}

// NewPool returns a pool that reports its jobs' failures to fail.
func NewPool(fail func(error)) *Pool {
	return &Pool{fail: fail, ready: make(chan struct{}, 1)}
}

// NewJob returns an idle job.
func (p *Pool) NewJob() *Job { return &Job{pool: p} }

// Ready receives when [Pool.Deliver] has something to do. Any goroutine may wait on it.
func (p *Pool) Ready() <-chan struct{} { return p.ready }

// Idle reports whether all work has ended, cancelled work too, and been delivered.
func (p *Pool) Idle() bool { return len(p.runs) == 0 }

// Deliver shows the results that have arrived, and drops those of superseded work.
func (p *Pool) Deliver() {
	for _, r := range slices.Clone(p.runs) {
		p.mu.Lock()
		show, final := r.pending, r.final
		r.pending = nil
		p.mu.Unlock()

		current := r.job.current == r
		if final {
			r.cancel()
			p.runs = slices.DeleteFunc(p.runs, func(other *run) bool { return other == r })
			if current {
				r.job.current = nil
			}
		}
		if current && show != nil {
			show()
		}
	}
}

// Stop cancels all work at the user's wish, and reports whether there was any.
func (p *Pool) Stop() bool {
	before := len(p.stopped)
	for _, r := range p.runs {
		if r.job.current == r {
			r.job.Cancel()
			r.job.err = ErrStopped
			p.stopped = append(p.stopped, r)
		}
	}
	return len(p.stopped) > before
}

// Stopped reports whether there is stopped work that no newer request has replaced.
func (p *Pool) Stopped() bool { return len(p.stopped) > 0 }

// Resume starts that work again.
func (p *Pool) Resume() {
	for _, r := range slices.Clone(p.stopped) {
		r.again()
	}
}

// Close cancels all work and waits for it to end, but no longer than timeout.
func (p *Pool) Close(timeout time.Duration) {
	p.Stop()
	ended := make(chan struct{})
	go func() {
		p.workers.Wait()
		close(ended)
	}()
	select {
	case <-ended:
	case <-time.After(timeout):
	}
}

func (p *Pool) begin(j *Job, label string) (context.Context, *run) {
	ctx, cancel := context.WithCancel(context.Background())
	r := &run{job: j, label: label, started: time.Now(), cancel: cancel}
	p.runs = append(p.runs, r)
	return ctx, r
}

func (p *Pool) post(r *run, show func(), final bool) {
	p.mu.Lock()
	if !r.final {
		r.pending, r.final = show, final
	}
	p.mu.Unlock()
	select {
	case p.ready <- struct{}{}:
	default:
	}
}

func (r *run) report(done float64) { r.done.Store(math.Float64bits(done)) }
