package parallel

import "golang.org/x/sys/unix"

const canLowerPriority = true

// lowerPriority makes the calling thread nicer by ten steps.
func lowerPriority() {
	// The system call gives 20 − nice. A failure costs only some smoothness.
	if priority, err := unix.Getpriority(unix.PRIO_PROCESS, unix.Gettid()); err == nil {
		_ = unix.Setpriority(unix.PRIO_PROCESS, unix.Gettid(), 20-priority+10)
	}
}
