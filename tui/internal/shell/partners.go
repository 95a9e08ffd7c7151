package shell

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/figure"
	"biview/internal/study"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

const (
	mostPartnersListed = 5000
	mostPartnersDrawn  = 300
	// widthForPartnerNetwork is the least that holds the network beside the list.
	widthForPartnerNetwork = 76
)

var errNoPartners = errors.New("partners are listed from the data of two views or of a network, which is not at hand")

// partnersDialog lists the strongest partners of one feature, beside the network centred on it.
type partnersDialog struct {
	shell *Shell
	// before is the dialog that Esc goes back to, or nil.
	before   ui.Pane
	side     int
	partners []study.Partner
	// significant counts the partners with a q-value, listed or not.
	significant int
	// star has the feature's edges to the partners that are drawn.
	star    method.Subgraph
	list    views.List
	network views.Network
}

// partnersKey acts on the feature under the focused pane's cursor.
func (s *Shell) partnersKey() ui.Binding {
	var feature ui.Features
	if pointer, ok := s.focusedPanel().Shown().(ui.FeatureCursor); ok {
		feature = pointer.Feature()
	}
	return ui.Key("P", "partners", "list the partners of the feature under the cursor, and centre the network on it", func() { s.showPartners(feature) }).
		When(feature.X != nil || feature.Y != nil)
}

// showPartners takes the first of the features.
func (s *Shell) showPartners(features ui.Features) {
	state, side, names := s.inputs.state, 0, features.X
	if names == nil {
		side, names = 1, features.Y
	}
	if state.Inputs == nil || state.Inputs.Table != nil || !slices.Contains(state.Inputs.Sides()[side].Names, names[0]) {
		s.Fail(errNoPartners)
		return
	}
	source, before := ui.FigureSource(s, state.Settings, state.Inputs), s.dialog
	jobs.Run(s.finding, "partners", func(ctx context.Context, _ engine.Progress, _ func(*partnersDialog)) (*partnersDialog, error) {
		return newPartnersDialog(ctx, source, side, names[0])
	}, func(d *partnersDialog) {
		if s.dialog == before {
			d.shell, d.before = s, before
			s.Open(d)
		}
	})
}

func newPartnersDialog(ctx context.Context, source method.Source, side int, name string) (*partnersDialog, error) {
	in := source.Inputs
	feature := int32(slices.Index(in.Sides()[side].Names, name))
	all, err := in.Partners(ctx, source.Settings, side, feature)
	if err != nil {
		return nil, err
	}
	d := &partnersDialog{side: side, partners: all[:min(len(all), mostPartnersListed)], star: method.Subgraph{Source: source, WeightName: "weight"}}
	drawn := slices.DeleteFunc(slices.Clone(all), func(p study.Partner) bool { return math.IsNaN(p.Log10Q) })
	if d.significant = len(drawn); in.Data == nil {
		drawn = all
	} else {
		d.star.WeightName = "r"
	}
	d.star.Members[side], d.star.Hubs[side] = []int32{feature}, []string{name}
	for i, p := range drawn[:min(len(drawn), mostPartnersDrawn)] {
		var ends [2]int32
		ends[1-side] = int32(i)
		d.star.Members[1-side] = append(d.star.Members[1-side], p.Feature)
		d.star.Edges = append(d.star.Edges, engine.Edge{X: ends[0], Y: ends[1], Weight: p.Weight})
	}
	d.star.Names = [2][]string{in.X.NamesOf(d.star.Members[0]), in.Y.NamesOf(d.star.Members[1])}
	d.list.SetRows(len(d.partners), d.columns())
	graph, err := d.star.Network(ctx, figure.Caption{})
	d.network.SetGraph(views.NewGraph(views.GraphSide{Names: graph.X, Bundle: graph.Bundles[0]}, views.GraphSide{Names: graph.Y, Bundle: graph.Bundles[1]}, graph.Edges))
	return d, err
}

func (d *partnersDialog) other() *study.Side { return d.star.Inputs.Sides()[1-d.side] }

func (d *partnersDialog) columns() []views.Column {
	features := make([]int32, len(d.partners))
	for i, p := range d.partners {
		features[i] = p.Feature
	}
	other, tested := d.other(), d.star.Inputs.Data != nil
	faded := func(row int) bool { return tested && math.IsNaN(d.partners[row].Log10Q) }
	weight := views.NumberColumn(d.star.WeightName, 2, 0, func(row int) float64 { return d.partners[row].Weight })
	weight.Style = func(row int) canvas.Style { return views.Signed(d.partners[row].Weight) }
	columns := []views.Column{{Title: other.Label, Names: views.NewLabels(other.DisplayNames(other.NamesOf(features))), Style: func(row int) canvas.Style {
		if faded(row) {
			return views.Muted
		}
		return views.Plain
	}}, weight}
	if tested {
		columns = append(columns, views.NumberColumn("−log q", 1, 1, func(row int) float64 { return -d.partners[row].Log10Q }))
	}
	for _, field := range other.Annotations.Fields {
		columns = append(columns, views.AnnotationColumn(field, features, len(columns)))
	}
	return columns
}

func (d *partnersDialog) Title() string {
	return "Partners of " + naming.LastRank(d.star.Inputs.DisplayNames(d.star.Names)[d.side][0])
}

// summary says how many partners there are, and how many the network has.
func (d *partnersDialog) summary() string {
	text, count := views.Plural(len(d.partners), "edge"), len(d.partners)
	if d.star.Inputs.Data != nil {
		count = d.significant
		text = fmt.Sprintf("%s of its %s significant at α %g", views.Count(count), views.Plural(len(d.other().Names), "correlation"), d.star.Settings.Alpha)
	} else if count == mostPartnersListed {
		text = "at least " + text
	}
	if count > len(d.star.Edges) {
		text += fmt.Sprintf("; the network has the %d strongest", len(d.star.Edges))
	}
	return text
}

func (d *partnersDialog) Footer() string               { return d.summary() }
func (d *partnersDialog) Size(int) (width, height int) { return 150, ui.Far }
func (d *partnersDialog) Move(dx, dy int)              { d.list.Move(dx, dy) }
func (d *partnersDialog) Click(x, y int)               { d.list.Click(x, y) }

func (d *partnersDialog) Draw(c canvas.Canvas, focused bool) {
	if c.Width() < widthForPartnerNetwork {
		d.list.Draw(c, focused)
		return
	}
	left := c.Width() * 9 / 20
	d.list.Draw(c.Sub(0, 0, left, c.Height()), focused)
	c.VLine(left, 0, c.Height(), views.Border)
	if picture := c.Sub(left+1, 0, c.Width()-left-1, c.Height()); len(d.star.Edges) == 0 {
		views.Message(picture, "No partner stands out from chance.", views.Muted)
	} else {
		d.network.Draw(picture, false)
	}
}

func (d *partnersDialog) Keys() []ui.Binding {
	s := d.shell
	row, ok := d.list.Current()
	centre := func() { s.showPartners(ui.OneFeature(1-d.side, d.other().Names[d.partners[row].Feature])) }
	return append([]ui.Binding{
		ui.Key("enter", "its partners", "centre on the partner under the cursor", centre).When(ok),
		ui.Key("E", "figure", "save the network as a figure", s.askFigure).When(len(d.star.Edges) > 0),
		ui.Key("y", "copy", "copy the names of the partners in the network", func() { s.Copy(d.star.Names[1-d.side]) }).When(len(d.star.Edges) > 0),
		ui.Key("esc", "back", "back", func() { s.dialog = d.before }),
	}, ui.SortKeys(&d.list)...)
}

// Figure implements [ui.Illustrator].
func (d *partnersDialog) Figure() output.NamedFigure {
	star, caption := d.star, d.star.Caption(d.Title(), sentence(d.summary()))
	return output.NamedFigure{Name: "partners", Make: func(ctx context.Context) (figure.Figure, error) { return star.Network(ctx, caption) }}
}
