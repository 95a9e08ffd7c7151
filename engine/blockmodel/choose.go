package blockmodel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"biview/engine"
)

// Criterion is how [Choose] judges a number of groups. Lower is better.
type Criterion string

// The criteria.
const (
	// BIC is [Score.BIC]. It is the default.
	BIC Criterion = "bic"
	// HeldOut is the root mean square error on a tenth of the cells, left out of the
	// fits. Extra groups hardly raise it, so the fewest within a standard error of the best are taken.
	HeldOut Criterion = "held-out"
)

const startsToChoose = 4

// ChooseOptions are the parameters of [Choose].
type ChooseOptions struct {
	// Options are those of the fit to come. The ways with a K of zero are chosen, or all if K is nil.
	Options
	Criterion Criterion
	// Largest is the most groups tried in a way. The default is 12.
	Largest int
}

// Choice is the outcome of [Choose].
type Choice struct {
	Criterion Criterion `json:"criterion"`
	K         []int     `json:"k"`
	// Curve holds each K that was tried, in ascending order.
	Curve []Candidate `json:"curve"`
	// Cells is how many cells the candidates were judged on.
	Cells int `json:"cells"`
	// AtLimit says that some way reached [ChooseOptions.Largest], so more groups might fit better still.
	AtLimit bool `json:"at_limit"`
}

// Candidate is one number of groups, and how it fared.
type Candidate struct {
	K []int `json:"k"`
	// Value is that of the criterion.
	Value float64 `json:"value"`
	Score
}

// chooser searches over K, fitting each candidate once.
type chooser struct {
	o        ChooseOptions
	t        *table
	heldOut  *engine.Tensor
	limit    []int
	free     []int
	choice   Choice
	progress engine.Progress
}

// Choose finds the number of groups. It climbs with all ways in step, and then
// moves to the best neighbour until none is better. Candidates are always fitted
// directly, which is far quicker and estimates the same means π′·B·p. A
// large table is judged on a random sample of the levels of its longest way.
func Choose(ctx context.Context, tensor *engine.Tensor, o ChooseOptions, progress engine.Progress) (*Choice, error) {
	if err := checkShape(tensor); err != nil {
		return nil, err
	}
	return emptyTable(tensor, len(tensor.Values)).choose(ctx, o, progress)
}

func (t *table) choose(ctx context.Context, o ChooseOptions, progress engine.Progress) (*Choice, error) {
	c, err := newChooser(ctx, t, o, progress)
	if err != nil {
		return nil, err
	}
	k := slices.Clone(c.o.K)
	for size, worse := 1, 0; size <= slices.Max(c.limit) && worse < 2; size++ {
		for _, w := range c.free {
			k[w] = min(size, c.limit[w])
		}
		if err := c.try(ctx, k); err != nil {
			return nil, err
		}
		if worse++; slices.Equal(k, c.choice.K) {
			worse = 0
		}
	}
	for centre := []int(nil); !slices.Equal(centre, c.choice.K); {
		centre = c.choice.K
		for _, k := range c.neighbours(centre) {
			if err := c.try(ctx, k); err != nil {
				return nil, err
			}
		}
	}
	slices.SortFunc(c.choice.Curve, func(a, b Candidate) int { return slices.Compare(a.K, b.K) })
	if c.heldOut != nil {
		c.preferFewer()
	}
	c.choice.AtLimit = slices.ContainsFunc(c.free, func(w int) bool { return c.choice.K[w] == c.o.Largest })
	progress.Report(1)
	return &c.choice, nil
}

func newChooser(ctx context.Context, whole *table, o ChooseOptions, progress engine.Progress) (*chooser, error) {
	tensor := whole.Tensor
	o.Options, o.Criterion, o.Largest = o.withDefaults(tensor), cmp.Or(o.Criterion, BIC), cmp.Or(o.Largest, 12)
	if o.K = slices.Clone(o.K); o.K == nil {
		o.K = make([]int, len(tensor.Ways))
	}
	c := &chooser{progress: progress, choice: Choice{Criterion: o.Criterion}, limit: slices.Clone(o.K)}
	for w := range min(len(o.K), len(tensor.Ways)) {
		if o.K[w] != 0 {
			continue
		}
		if o.Priors[w].namesGroups() {
			return nil, fmt.Errorf("the prior of %q fixes its groups, so give its k", tensor.Ways[w].Name)
		}
		o.K[w], c.limit[w], c.free = 1, min(o.Largest, len(tensor.Ways[w].Levels), MaxGroups), append(c.free, w)
	}
	if err := o.check(tensor); err != nil {
		return nil, err
	}
	if o.Largest < 1 || o.Criterion != BIC && o.Criterion != HeldOut {
		return nil, errors.New("choose k by bic or held-out, up to a positive number of groups")
	}
	random := rand.New(rand.NewPCG(o.Seed, 0xc005e))
	if tensor, o.Priors = whole.sample(ctx, o.Priors, random); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if c.choice.Cells = len(tensor.Values); o.Criterion == HeldOut {
		tensor, c.heldOut = splitCells(tensor, random)
	}
	o.Method, o.Start, o.Starts = Direct, KMeansStart, min(o.Starts, startsToChoose)
	c.o = o
	var err error
	c.t, err = newTable(ctx, tensor)
	return c, err
}

// preferFewer applies the one-standard-error rule. That of an RMSE from n Normal errors is RMSE/√(2n).
func (c *chooser) preferFewer() {
	best := slices.MinFunc(c.choice.Curve, func(a, b Candidate) int { return cmp.Compare(a.Value, b.Value) })
	enough := best.Value * (1 + 1/math.Sqrt(2*float64(len(c.heldOut.Values))))
	for _, other := range c.choice.Curve {
		if other.Value <= enough && newShape(other.K).blocks < newShape(best.K).blocks {
			best = other
		}
	}
	c.choice.K = best.K
}

// neighbours are one or two groups away in one way, or one away in two.
func (c *chooser) neighbours(centre []int) (near [][]int) {
	for i, w := range c.free {
		for _, other := range c.free[i:] {
			for _, step := range [][2]int{{-1, 0}, {1, 0}, {-1, -1}, {1, 1}, {-1, 1}, {1, -1}} {
				k := slices.Clone(centre)
				k[w] += step[0]
				k[other] += step[1]
				if min(k[w], k[other]) >= 1 && k[w] <= c.limit[w] && k[other] <= c.limit[other] {
					near = append(near, k)
				}
			}
		}
	}
	return near
}

// try fits a candidate unless it has been tried, and makes it the choice if it is the best so far.
func (c *chooser) try(ctx context.Context, k []int) error {
	curve := c.choice.Curve
	if slices.ContainsFunc(curve, func(tried Candidate) bool { return slices.Equal(tried.K, k) }) || newShape(k).blocks > maxBlocks {
		return nil
	}
	o := c.o.Options
	o.K = k
	fit, err := c.t.fit(ctx, o, nil)
	if err != nil {
		return err
	}
	candidate := Candidate{K: fit.K, Value: fit.BIC, Score: fit.Score}
	if c.heldOut != nil {
		candidate.Value = math.Sqrt(fit.residual(c.heldOut) / float64(len(c.heldOut.Values)))
	}
	if !slices.ContainsFunc(curve, func(tried Candidate) bool { return tried.Value <= candidate.Value }) {
		c.choice.K = fit.K
	}
	c.choice.Curve = append(c.choice.Curve, candidate)
	// The number of candidates is not known, but is usually about ten for each way.
	c.progress.Report(1 - math.Exp(-float64(len(curve))/float64(8*len(c.free)+1)))
	return nil
}
