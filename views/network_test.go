package views

import (
	"math/rand/v2"
	"strings"
	"testing"

	"biview/engine"
)

func networkOf(nx, ny int, xBundles []int, edges ...engine.Edge) *Network {
	n := &Network{}
	n.SetGraph(NewGraph(GraphSide{numbered("x", nx), xBundles}, GraphSide{Names: numbered("y", ny)}, edges))
	return n
}

func edge(x, y int, weight float64) engine.Edge {
	return engine.Edge{X: int32(x), Y: int32(y), Weight: weight}
}

func randomEdges(random *rand.Rand, nx, ny int, density float64) []engine.Edge {
	var edges []engine.Edge
	for i := range nx * ny {
		if random.Float64() < density {
			edges = append(edges, edge(i/ny, i%ny, (0.3+0.7*random.Float64())*float64(1-2*random.IntN(2))))
		}
	}
	return edges
}

// A caterpillar is a path with leaves, the largest kind of graph that two columns can show with no crossing.
func TestAShuffledCaterpillarIsDrawnWithoutCrossings(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range 50 {
		const hubs, leaves = 6, 3
		x, y := random.Perm(hubs), random.Perm(hubs*leaves+1)
		var links []link
		for hub := range hubs {
			for leaf := range leaves + 1 {
				links = append(links, link{[2]int{x[hub], y[hub*leaves+leaf]}, random.NormFloat64()})
			}
		}
		order := reduceCrossings([2]int{len(x), len(y)}, links, false)
		xAt, yAt := places(order[sideX], len(x)), places(order[sideY], len(y))
		for _, a := range links {
			for _, b := range links {
				if xAt[a.ends[sideX]] < xAt[b.ends[sideX]] && yAt[a.ends[sideY]] > yAt[b.ends[sideY]] {
					t.Fatalf("%v crosses %v in %v", a, b, order)
				}
			}
		}
	}
}

func TestRaisingTheThresholdBreaksTheWeakestLink(t *testing.T) {
	n := networkOf(2, 3, nil, edge(0, 0, 0.9), edge(0, 1, 0.41), edge(1, 1, -0.8), edge(1, 2, 0.55))
	for _, step := range []struct {
		by   int
		want string
	}{{+1, "3 edges ≥ 0.42 · 2 pieces, 0 loose"}, {+1, "2 edges ≥ 0.56 · 2 pieces, 1 loose"}, {-1, "3 edges"}, {-1, "4 edges"}, {-1, "4 edges"}} {
		n.StepThreshold(step.by)
		wantText(t, draw(n, 60, 8, trueColor).Plain(), step.want)
	}
	if n.Threshold() != 0.41 {
		t.Errorf("threshold is %g", n.Threshold())
	}
}

func TestBundlesOpenAndClose(t *testing.T) {
	n := networkOf(3, 1, []int{0, 0, 2}, edge(0, 0, 0.7), edge(1, 0, 0.8), edge(2, 0, -0.5))
	wantText(t, draw(n, 60, 8, trueColor).Plain(), "x1 ×2 ◉", "x2 ●")
	n.Expand()
	wantText(t, draw(n, 60, 8, trueColor).Plain(), "x1 •", "x0 •")
	n.Expand()
	wantText(t, draw(n, 60, 8, trueColor).Plain(), "x1 ×2 ◉")
}

func TestTheCursorLightsAndListsItsEdges(t *testing.T) {
	n := networkOf(2, 3, nil, edge(0, 0, 0.9), edge(1, 1, -0.8), edge(1, 2, -0.6))
	n.Click(find(t, draw(n, 60, 10, trueColor), "x1"))
	c := draw(n, 60, 10, trueColor)
	wantText(t, n.Readout(), "x1: y1 −0.80, y2 −0.60")
	for name, highlighted := range map[string]bool{"y0": false, "y1": true, "y2": true} {
		_, y := find(t, c, name)
		if _, style := c.At(n.layout.dot[sideY]-1, y); (style.Fg != orange.Mix(slate, dimming) && style.Fg != blue.Mix(slate, dimming)) != highlighted {
			t.Errorf("the edge of %s has style %x", name, style)
		}
	}
	n.SetListing(true)
	n.Move(0, 1)
	if e, _ := n.Edge(); e != edge(1, 2, -0.6) {
		t.Errorf("chose %v", e)
	}
}

func TestALargeNetworkFitsAndEveryFeatureCanBeReached(t *testing.T) {
	n := networkOf(138, 1006, nil, randomEdges(rand.New(rand.NewPCG(6, 6)), 138, 1006, 0.1)...)
	wantText(t, draw(n, 100, 21, trueColor).Plain(), "119 more", "987 more", "the strongest drawn")
	for y := 0; y < 1006; y += 67 {
		n.Select(-1, y)
		text := draw(n, 70, 21, trueColor).Plain() + "\n"
		if name := numbered("y", 1006)[y]; !strings.HasPrefix(n.Readout(), name+":") || !strings.Contains(text, name) {
			t.Errorf("%s is not shown: %s\n%s", name, n.Readout(), text)
		}
	}
}

func TestNetworkSurvivesAnyUse(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for range 60 {
		nx, ny := 1+random.IntN(1<<random.IntN(7)), 1+random.IntN(1<<random.IntN(7))
		bundles := make([]int, nx)
		for i := range bundles {
			bundles[i] = random.IntN(nx)
		}
		n := networkOf(nx, ny, bundles, randomEdges(random, nx, ny, random.Float64())...)
		shake(t, n, random, n.Expand,
			func() { n.Zoom(random.IntN(3) - 1) },
			func() { n.StepThreshold(1 - 2*(random.IntN(4)/3)) },
			func() { n.SetListing(!n.Listing()) },
			func() { n.Select(random.IntN(nx+1)-1, random.IntN(ny)) },
			func() { _ = n.Readout() })
	}
}

// BenchmarkNetwork moves the cursor and redraws at 200×60, with half of all 138×1,006 pairs as edges.
func BenchmarkNetwork(b *testing.B) {
	n := networkOf(138, 1006, nil, randomEdges(rand.New(rand.NewPCG(6, 6)), 138, 1006, 0.5)...)
	for step := 1; b.Loop(); step = -step {
		n.Move(0, step)
		_ = draw(n, 200, 60, trueColor).String()
	}
}
