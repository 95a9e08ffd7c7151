package bimodules

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"testing"

	"biview/engine"
	"biview/internal/method/bimodules"
	"biview/tui/internal/uitest"
)

func TestSkewIsRemediedBeforeAGiantAndStaysOnScreen(t *testing.T) {
	settings := uitest.Views(t, uitest.Planted{X: uitest.Names("a", 30), Y: uitest.Names("b", 30), Loading: 2})
	text, err := os.ReadFile(settings.Input.Y)
	if err != nil {
		t.Fatal(err)
	}
	text = regexp.MustCompile(`-?\d+\.\d+`).ReplaceAllFunc(text, func(cell []byte) []byte {
		value, _ := strconv.ParseFloat(string(cell), 64)
		return strconv.AppendFloat(nil, math.Exp(value), 'g', 6, 64)
	})
	if err := os.WriteFile(settings.Input.Y, text, 0o600); err != nil {
		t.Fatal(err)
	}
	s, _ := start(t, settings)
	s.Enter(":min-r 0.05").Shows("strongly skewed", ":transform-y rank-normal").Press("r").Lacks("strongly skewed").Shows("is a giant")
	if now := s.Settings(); now.Preparation.Transform.Y != engine.RankNormal || bimodules.SettingsOf(now).MinR != 0.05 {
		t.Errorf("the first r gave %+v", now)
	}
	if s.Press("r"); bimodules.SettingsOf(s.Settings()).MinR <= 0.05 {
		t.Error("the second r did not raise the floor")
	}
}
