package parallel

import (
	"testing"

	"golang.org/x/sys/unix"
)

func niceness(t *testing.T) int {
	priority, err := unix.Getpriority(unix.PRIO_PROCESS, unix.Gettid())
	if err != nil {
		t.Error(err)
	}
	return 20 - priority
}

func TestOnlyBackgroundLoopsGiveWay(t *testing.T) {
	const nicest = 19
	defer SetBackground(false)
	usual := niceness(t)
	for _, on := range []bool{true, true, false} {
		SetBackground(on)
		want := usual
		if on {
			want = min(nicest, usual+10)
		}
		seen := make([]int, 20)
		// The inner loops must find threads while the outer one holds its own.
		err := For(t.Context(), 4, func(i int) {
			_ = For(t.Context(), 5, func(j int) { seen[5*i+j] = niceness(t) })
		})
		for _, got := range seen {
			if err != nil || got != want || niceness(t) != usual {
				t.Fatalf("background %v: workers have niceness %v, want %d (error: %v)", on, seen, want, err)
			}
		}
	}
}
