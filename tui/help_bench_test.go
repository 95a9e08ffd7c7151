package tui

import (
	"testing"

	"biview/internal/study/param"
	"biview/tui/internal/uitest"
)

// BenchmarkHelpFrame draws the largest dialog at 200×60, as it opens and as it scrolls.
func BenchmarkHelpFrame(b *testing.B) {
	s := uitest.Start(b, param.Defaults(), tabs...).Size(200, 60)
	for name, keys := range map[string][]string{"opening": {"esc", "?"}, "scrolling": {"j"}} {
		b.Run(name, func(b *testing.B) {
			s.Press("esc", "?")
			for b.Loop() {
				for _, key := range keys {
					s.Key(key)
				}
				_ = s.Canvas().String()
			}
		})
	}
}
