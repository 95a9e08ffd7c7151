package parallel

import (
	"errors"
	"runtime"
	"strings"
	"testing"
)

func readBeyondTheEnd(i int) { _ = make([]int, i)[i] }

func TestPanicKeepsTheStackOfItsWorker(t *testing.T) {
	defer func() {
		err, _ := recover().(error)
		if _, ok := errors.AsType[runtime.Error](err); !ok {
			t.Fatalf("recovered %v, want the runtime's error inside", err)
		}
		if text := err.Error(); !strings.Contains(text, "readBeyondTheEnd") || strings.Count(text, "in a worker") != 1 {
			t.Errorf("want one stack that shows the fault, got\n%s", text)
		}
	}()
	_ = For(t.Context(), 3, func(int) { _ = For(t.Context(), 3, readBeyondTheEnd) })
}
