package parallel

import (
	"runtime"
	"sync/atomic"
	"time"
)

var (
	background atomic.Bool
	// idleThreads is where background threads wait for work.
	idleThreads = make(chan func())
)

// threadPatience is how long a background thread waits for more work before it ends.
const threadPatience = 200 * time.Millisecond

// SetBackground makes loops give way to the rest of the program, on systems
// where a thread can lower its own priority.
func SetBackground(on bool) { background.Store(on && canLowerPriority) }

// start runs work on another goroutine.
func start(work func()) {
	if !background.Load() {
		go work()
		return
	}
	select {
	case idleThreads <- work:
	default:
		go serveInBackground(work)
	}
}

// serveInBackground never unlocks its thread, which cannot get its priority back
// and so must end with it.
func serveInBackground(work func()) {
	runtime.LockOSThread()
	lowerPriority()
	for {
		work()
		select {
		case work = <-idleThreads:
		case <-time.After(threadPatience):
			return
		}
	}
}
