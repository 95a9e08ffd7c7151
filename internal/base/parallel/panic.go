package parallel

import (
	"fmt"
	"runtime/debug"
)

// workerPanic carries a panic to another goroutine, whose own stack would not show the fault.
type workerPanic struct {
	cause any
	stack []byte
}

// withStack must be called while the goroutine unwinds. Nested loops keep the innermost stack.
func withStack(cause any) *workerPanic {
	if inner, ok := cause.(*workerPanic); ok {
		return inner
	}
	return &workerPanic{cause, debug.Stack()}
}

func (p *workerPanic) Error() string {
	return fmt.Sprintf("%v\n\nin a worker, %s", p.cause, p.stack)
}

func (p *workerPanic) Unwrap() error {
	err, _ := p.cause.(error)
	return err
}
