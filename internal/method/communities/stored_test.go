package communities

import (
	"encoding/json"
	"reflect"
	"testing"

	"biview/internal/study"
	"biview/internal/study/param"
)

func TestStoredCommunitiesComeBackWholeOrAreRefused(t *testing.T) {
	s := param.Defaults()
	Edit(&s, func(own *Settings) { own.K, own.Restarts = param.K{X: 4, Y: 3}, 2 })
	in, err := study.NewLoader(study.Options{}).Load(t.Context(), s, nil)
	if err != nil {
		t.Fatal(err)
	}
	found, err := Find(t.Context(), in, s, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	text, _ := json.Marshal(found)
	for name, damage := range map[string]func(*Grouping){
		"":               func(*Grouping) {},
		"a lost block":   func(c *Grouping) { c.Blocks = c.Blocks[1:] },
		"a wrong block":  func(c *Grouping) { c.Blocks[2].YGroup = 9 },
		"a wrong size":   func(c *Grouping) { c.X.Sizes[0]++ },
		"a node twice":   func(c *Grouping) { c.Y.Order[0] = c.Y.Order[1] },
		"a lost name":    func(c *Grouping) { c.XNames = c.XNames[1:] },
		"a stray edge":   func(c *Grouping) { c.Edges[0].Y = -1 },
		"a group beyond": func(c *Grouping) { c.X.Group[c.Edges[0].X] = 5 },
	} {
		var stored Grouping
		if err := json.Unmarshal(text, &stored); err != nil || !reflect.DeepEqual(&stored, found) {
			t.Fatalf("the result changed in storage: %v", err)
		}
		if damage(&stored); (stored.Validate() == nil) != (name == "") {
			t.Errorf("with %q, Validate gives %v", name, stored.Validate())
		}
	}
}
