package tui

import (
	"fmt"
	"testing"

	"biview/internal/study"
	"biview/tui/internal/shell"
	"biview/tui/internal/uitest"
)

func TestMemoryBoundsTheSumOfAllTabsResults(t *testing.T) {
	settings := uitest.Views(t, uitest.Planted{X: uitest.Names("a", 30), Y: uitest.Names("b", 20), Loading: 2})
	tour := func(memory int64) (most int64, screens string) {
		loader := study.NewLoader(study.Options{Memory: memory, Interactive: true})
		s := uitest.StartWith(t, shell.Options{Settings: settings, Loader: loader, Tabs: tabs})
		in, err := loader.Load(t.Context(), settings, nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, k := range []int{2, 3, 4, 2} {
			for tab, change := range []string{fmt.Sprintf("alpha 0.0%d", k), fmt.Sprintf("k %dx2", k), fmt.Sprintf("k %dx2", k)} {
				screens += s.Press(fmt.Sprint(tab + 1)).Enter(":" + change).Screen()
				most = max(most, in.Budget.Held())
			}
		}
		return most, screens
	}
	unbounded, want := tour(1 << 40)
	// Results get a quarter.
	bounded, got := tour(2 * unbounded)
	if bounded == 0 || bounded > unbounded/2 || got != want {
		t.Errorf("%d bytes were held within %d; the screens are the same: %v", bounded, unbounded/2, got == want)
	}
}
