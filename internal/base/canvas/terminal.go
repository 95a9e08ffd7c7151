package canvas

import (
	"io"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// Terminal describes what a terminal can show.
type Terminal struct {
	Colors Depth
	// ASCII replaces every other character by one of the same width.
	ASCII bool
	// Light is set when the background is known to be light. Drawings must be
	// legible either way, since most terminals do not say.
	Light bool
}

// Depth is how many colours a terminal has.
type Depth int

// The colour depths, in rising order.
const (
	NoColor Depth = iota
	Colors16
	Colors256
	TrueColor
)

// profiles has lipgloss's colour profile for each depth.
var profiles = []termenv.Profile{termenv.Ascii, termenv.ANSI, termenv.ANSI256, termenv.TrueColor}

// Detect describes the terminal from the environment alone, without asking it anything.
func Detect(getenv func(string) string) Terminal {
	// COLORFGBG ends with the background's number among the 16 colours.
	colors := getenv("COLORFGBG")
	light := strings.HasSuffix(colors, ";15") || strings.HasSuffix(colors, ";7")
	return Terminal{Colors: detectDepth(getenv), Light: light}
}

// detectDepth takes lipgloss's profile, except for the terminals that it underrates.
func detectDepth(getenv func(string) string) Depth {
	renderer := lipgloss.NewRenderer(io.Discard, termenv.WithTTY(true), termenv.WithEnvironment(environment(getenv)))
	named := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(getenv("TERM"), part) })
	}
	switch {
	case renderer.Output().EnvNoColor() || named("dumb", "vt100", "vt220", "-mono"):
		return NoColor
	case getenv("WT_SESSION") != "" || named("direct", "foot"):
		return TrueColor
	}
	return max(Colors16, Depth(slices.Index(profiles, renderer.ColorProfile())))
}

// environment implements [termenv.Environ].
type environment func(string) string

func (e environment) Getenv(name string) string { return e(name) }
func (e environment) Environ() []string         { return nil }
