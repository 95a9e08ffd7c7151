package ui

import (
	"fmt"

	"biview/internal/study/param"
)

// Dial is a parameter shown in the header, with the keys that turn it.
type Dial struct {
	Label, Value string
	// Meaning is a sentence for the help screen.
	Meaning string
	Keys    []Binding
}

// StepDial turns a parameter through its steps with a key for down and one for up.
func StepDial(host Host, p *param.Param, label, down, up, meaning string) Dial {
	turn := func(direction int) func() {
		return func() {
			next := host.Settings()
			if !p.Step(&next, direction) {
				host.Say(fmt.Sprintf("That is the last step of %s; :%s takes any value.", label, p.Name))
				return
			}
			host.Change(next)
		}
	}
	return Dial{Label: label, Value: p.Get(host.Settings()), Meaning: meaning, Keys: []Binding{
		Key(down, "", "lower "+label, turn(-1)),
		Key(up, "", "raise "+label, turn(+1)),
	}}
}

// AlphaDial turns α with [ and ].
func AlphaDial(host Host, meaning string) Dial {
	return StepDial(host, param.Alpha, "α", "[", "]", meaning)
}

// KDial turns the numbers of groups with , . < and >. The parameter's value is
// asked; while that is a rule, turning starts from shown, the numbers that the
// rule chose, which are zero until it has. Most is what the data allow, if known.
func KDial(host Host, p *param.Param, asked, shown, most param.K, meaning string) Dial {
	k := asked
	if asked.Rule != "" {
		k = param.K{X: shown.X, Y: shown.Y}
	}
	if most.X > 0 && most.Y > 0 {
		k.X, k.Y = min(k.X, most.X), min(k.Y, most.Y)
	}
	value := asked.Rule
	if k.X > 0 {
		value = fmt.Sprintf("%d×%d", k.X, k.Y)
	}
	turn := func(dx, dy int) func() {
		return func() {
			switch next := (param.K{X: k.X + dx, Y: k.Y + dy}); {
			case k.X == 0:
				host.Say("k is not chosen yet; :k 4x6 sets it outright.")
			case min(next.X, next.Y) < 1:
				host.Say("There cannot be fewer than one group.")
			case most.X > 0 && most.Y > 0 && (next.X > most.X || next.Y > most.Y):
				host.Say("There cannot be more groups than features.")
			default:
				Set(host, p, next.String())
			}
		}
	}
	return Dial{Label: "k", Value: value, Meaning: meaning, Keys: []Binding{
		Key(",", "", "fewer groups of X", turn(-1, 0)),
		Key(".", "", "more groups of X", turn(+1, 0)),
		Key("<", "", "fewer groups of Y", turn(0, -1)),
		Key(">", "", "more groups of Y", turn(0, +1)),
	}}
}
