package ulimit

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"syscall"
	"unsafe"
)

// supervise runs the program again as a child, and returns the status to exit with.
func supervise(program string, l limit) (status int, ran bool) {
	// Unlike a pipe, this descriptor passes to the child under its own number, as those of <(…) do.
	messages, err := syscall.Dup(2)
	var pipe [2]int
	if err != nil || syscall.Pipe2(pipe[:], syscall.O_CLOEXEC) != nil {
		return 0, false
	}
	terminal, onTerminal := stateOf(0)
	child, err := syscall.ForkExec(program, os.Args, &syscall.ProcAttr{
		Env:   append(os.Environ(), messagesVariable+"="+strconv.Itoa(messages)),
		Files: []uintptr{0, 1, uintptr(pipe[1])},
		Sys:   &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	})
	_, _ = syscall.Close(messages), syscall.Close(pipe[1])
	if err != nil {
		return 0, false
	}
	go forwardSignals(child)
	crash, _ := io.ReadAll(os.NewFile(uintptr(pipe[0]), "crash")) // Whatever did arrive is reported.
	var ended syscall.WaitStatus
	for err = syscall.EINTR; errors.Is(err, syscall.EINTR); {
		_, err = syscall.Wait4(child, &ended, 0, nil)
	}
	if status = ended.ExitStatus(); ended.Signaled() {
		status = 128 + int(ended.Signal())
	}
	if status != 0 && isOutOfMemory(crash) {
		status, crash = 1, []byte(l.sentence())
		if now, _ := stateOf(0); onTerminal && now != terminal {
			restoreTerminal(&terminal)
		} else if _, isTerminal := stateOf(2); isTerminal {
			crash = append([]byte("\r\x1b[K"), crash...) // A line of progress may be showing.
		}
	}
	_, _ = os.Stderr.Write(crash)
	return status, true
}

func forwardSignals(child int) {
	signals := make(chan os.Signal, 4)
	signal.Notify(signals, syscall.SIGHUP, syscall.SIGINT, syscall.SIGQUIT, syscall.SIGTERM)
	for received := range signals {
		if number, ok := received.(syscall.Signal); ok {
			_ = syscall.Kill(child, number) // The child may have ended.
		}
	}
}

// isOutOfMemory looks at how a crash starts, above its stacks.
func isOutOfMemory(crash []byte) bool {
	cause, _, _ := bytes.Cut(crash, []byte("\ngoroutine "))
	return slices.ContainsFunc([]string{"out of memory", "annot allocate", "failed to reserve", "failed to allocate", "pthread_create failed",
		"failed to create new OS thread", "cannot map pages", "failed to map segment"},
		func(words string) bool { return bytes.Contains(cause, []byte(words)) })
}

func (l limit) sentence() string {
	own := ""
	if l.flag == "-v" {
		own = ", of which the program itself takes 1.3 GB"
	}
	return "biview: there is not enough memory under the limit of " + strconv.FormatFloat(float64(l.bytes)/1e9, 'f', 2, 64) +
		" GB (ulimit " + l.flag + ")" + own + "; raise the limit, or keep fewer features\n"
}

func stateOf(fd uintptr) (state syscall.Termios, isTerminal bool) {
	_, _, failure := syscall.Syscall(syscall.SYS_IOCTL, fd, syscall.TCGETS, uintptr(unsafe.Pointer(&state)))
	return state, failure == 0
}

// restoreTerminal undoes what the explorer set: raw input, the mouse, bracketed paste, the second screen and the hidden cursor.
func restoreTerminal(state *syscall.Termios) {
	_, _, _ = syscall.Syscall(syscall.SYS_IOCTL, 0, syscall.TCSETS, uintptr(unsafe.Pointer(state)))
	_, _ = os.Stdout.WriteString("\x1b[?1002l\x1b[?1003l\x1b[?1006l\x1b[?2004l\x1b[?1049l\x1b[0m\x1b[?25h")
}
