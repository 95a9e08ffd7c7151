package ulimit

import (
	"os"
	"strconv"
	"syscall"
)

// These variables tell a process what its earlier self has done.
const (
	// stackVariable holds the limit on the stack as it was before it was lowered.
	stackVariable = "BIVIEW_STACK_LIMIT"
	// messagesVariable holds the descriptor of the real standard error, in the child.
	messagesVariable = "BIVIEW_MESSAGES_FD"
)

func init() {
	if fd, err := strconv.Atoi(os.Getenv(messagesVariable)); err == nil {
		becomeChild(fd)
		return
	}
	limit, limited := tightestLimit()
	if !limited {
		return
	}
	program, err := os.Executable()
	if err != nil {
		return
	}
	if usesLibc && os.Getenv(stackVariable) == "" {
		restartWithSmallThreads(program)
	}
	if status, ran := supervise(program, limit); ran {
		os.Exit(status)
	}
}

// limit is a limit on addresses, and the shell's flag for it.
type limit struct {
	bytes uint64
	flag  string
}

func tightestLimit() (tightest limit, limited bool) {
	const none = 1 << 62
	tightest.bytes = none
	for resource, flag := range map[int]string{syscall.RLIMIT_AS: "-v", syscall.RLIMIT_DATA: "-d"} {
		var set syscall.Rlimit
		if syscall.Getrlimit(resource, &set) == nil && (set.Cur < tightest.bytes || set.Cur == tightest.bytes && flag == "-v") {
			tightest = limit{set.Cur, flag}
		}
	}
	return tightest, tightest.bytes < none
}

// restartWithSmallThreads returns only if it fails. For each thread glibc sets aside 64 MB of addresses for malloc, and a
// stack as large as ulimit -s. Go uses almost none of either, and both can be changed only before a program starts.
func restartWithSmallThreads(program string) {
	const stackBytes = 1 << 20
	var stack syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_STACK, &stack) != nil {
		return
	}
	// Should any of this fail, the threads are only as large as they were.
	_ = os.Setenv(stackVariable, strconv.FormatUint(stack.Cur, 10))
	_ = os.Setenv("MALLOC_ARENA_MAX", "1")
	_ = syscall.Setrlimit(syscall.RLIMIT_STACK, &syscall.Rlimit{Cur: min(stack.Cur, stackBytes), Max: stack.Max})
	_ = syscall.Exec(program, os.Args, os.Environ())
}

// becomeChild sends the program's own messages past the parent, which keeps only what Go's runtime writes.
func becomeChild(messages int) {
	syscall.CloseOnExec(messages)
	crashes = os.Stderr
	os.Stderr = os.NewFile(uintptr(messages), "/dev/stderr")
	var stack syscall.Rlimit
	if before, err := strconv.ParseUint(os.Getenv(stackVariable), 10, 64); err == nil && syscall.Getrlimit(syscall.RLIMIT_STACK, &stack) == nil {
		_ = syscall.Setrlimit(syscall.RLIMIT_STACK, &syscall.Rlimit{Cur: before, Max: stack.Max}) // It matters only to programs that this one starts.
	}
	_, _ = os.Unsetenv(messagesVariable), os.Unsetenv(stackVariable)
}

// crashes keeps descriptor 2 from being closed as garbage.
var crashes *os.File //nolint:unused // Being held is its use.
