package parallel

import "context"

// Detached calls do, and returns as soon as the context ends, leaving do to finish
// unheeded. It is for work that may be slow to notice, and whose being cut short at
// the process's end does no harm. A panic is raised again in the caller, as in [ForEach].
func Detached[T any](ctx context.Context, do func() (T, error)) (T, error) {
	var (
		value, none T
		err         error
	)
	if ctx.Err() != nil {
		return none, ctx.Err()
	}
	ended := make(chan *workerPanic, 1)
	go func() {
		defer close(ended)
		defer func() {
			if cause := recover(); cause != nil {
				ended <- withStack(cause)
			}
		}()
		value, err = do()
	}()
	select {
	case failure := <-ended:
		if failure != nil {
			panic(failure)
		}
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
