package detail

import (
	"context"
	"fmt"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/study"
	"biview/tui/internal/ui"
	"biview/views"
)

// networkPane draws the essential edges.
type networkPane struct {
	base
	views.Network
}

func (p *networkPane) refresh() {
	compute(&p.base, "network", func(ctx context.Context, s Subject, _ engine.Progress) (*views.Graph, error) {
		x, err := study.Bundles(ctx, s.Inputs.Data.X, s.Bimodule.X)
		if err != nil {
			return nil, err
		}
		y, err := study.Bundles(ctx, s.Inputs.Data.Y, s.Bimodule.Y)
		if err != nil {
			return nil, err
		}
		names := s.displayNames()
		return views.NewGraph(views.GraphSide{Names: names[0], Bundle: x}, views.GraphSide{Names: names[1], Bundle: y}, memberEdges(s)), nil
	}, p.SetGraph)
}

func (p *networkPane) Title() string {
	if !p.filled {
		return "Essential edges"
	}
	return "Essential edges · |r| ≥ " + views.Fixed(p.Threshold(), 2)
}

func (p *networkPane) Draw(c canvas.Canvas, focused bool) {
	if !p.drawAbsence(c) {
		p.Network.Draw(c, focused)
	}
}

func (p *networkPane) Footer() string { return p.footer(p.Readout()) }

func (p *networkPane) Keys() []ui.Binding {
	listing := p.ready && p.Listing()
	return []ui.Binding{
		ui.Key("enter", "edges", "list the node's edges", func() { p.SetListing(true) }).When(p.ready && !listing),
		ui.Key("enter", "plot", "plot the samples on the listed edge", p.plotEdge).When(listing),
		ui.Key("esc", "nodes", "go back from the list to the nodes", func() { p.SetListing(false) }).When(listing),
		ui.Key("o", "open", "open or close a bundle, or name every node", p.Expand).When(p.ready && p.CanExpand()),
		ui.Key("t", "threshold", "raise the threshold, and watch the bimodule come apart", func() { p.StepThreshold(+1) }),
		ui.Key("T", "", "lower it again", func() { p.StepThreshold(-1) }),
	}
}

func (p *networkPane) plotEdge() {
	if e, ok := p.Edge(); ok {
		b := p.subject().Bimodule
		p.panes.samples.plot(engine.Edge{X: b.X[e.X], Y: b.Y[e.Y], Weight: e.Weight}, p)
	}
}

func (p *networkPane) pinpoint(x, y int) { p.Select(x, y) }

func (p *networkPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "|r| ≥", Meaning: "The threshold. It starts at the largest value that keeps every member connected; the pairs that reach it are the essential edges."},
		{Label: "edges", Meaning: "X is on the left and Y on the right. Orange is a positive correlation and blue, or dashed, a negative one; thicker is stronger. The number beside a node of Y is its strongest."},
		{Label: "◉ ×5", Meaning: fmt.Sprintf("Five features that each correlate at least %g with one of them, drawn as one node.", study.NearIdentical)},
		{Label: "◇ 90 more", Meaning: "The features with the weakest edges, which there is no room to name. + names more of them."},
		{Label: "pieces, loose", Meaning: "What a higher threshold leaves: connected pieces, each with its colour and its share of the bar, and features ○ with no edge."},
	}
}
