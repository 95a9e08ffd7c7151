package parallel

import (
	"context"
	"errors"
	"testing"
)

func TestDetachedWorkIsNotWaitedFor(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release := make(chan struct{})
	defer close(release)
	got, err := Detached(ctx, func() (int, error) {
		cancel()
		<-release
		return 1, nil
	})
	if got != 0 || !errors.Is(err, context.Canceled) {
		t.Errorf("got %d, %v", got, err)
	}
}

func TestDetachedWorkPanicsInItsCaller(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	_, _ = Detached(t.Context(), func() (int, error) { panic("fault") })
}
