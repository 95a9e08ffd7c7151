package sample

import (
	"errors"
	"testing"

	"biview/internal/base/memory"
)

func TestSimulationsCheckTheirSizeAgainstMemory(t *testing.T) {
	// One target of millions of features a side has terabytes of regressors, though its tables are small.
	huge := BimoduleOptions{Samples: 1, XFeatures: 1 << 23, YFeatures: 1 << 23, Targets: 1}
	if float64(memory.Available()) > huge.bytes() {
		t.Skip("this system does not say how much memory it has")
	}
	if _, err := Bimodules(t.Context(), huge, nil); !errors.As(err, new(*memory.ShortageError)) {
		t.Errorf("got error %v", err)
	}
}
