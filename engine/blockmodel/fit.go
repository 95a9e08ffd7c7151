package blockmodel

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/internal/base/parallel"
)

// Fit estimates the memberships and B from the observed cells of a table. Its
// starts or chains run in parallel. [EstimateCost] says beforehand how long it may take.
func Fit(ctx context.Context, tensor *engine.Tensor, o Options, progress engine.Progress) (*Result, error) {
	t, err := newTable(ctx, tensor)
	if err != nil {
		return nil, err
	}
	o = o.withDefaults(tensor)
	if err := o.check(tensor); err != nil {
		return nil, err
	}
	return t.fit(ctx, o, progress)
}

// fitter is one fit of a table, from several starts.
type fitter struct {
	t *table
	o Options
	// part is what the starts are made on: the table, or a sample of a large one.
	part        *table
	partOptions Options
	lowRankFit  *lowRankFit
	// traces holds each start's objective.
	traces [][]float64
}

func (t *table) fit(ctx context.Context, o Options, progress engine.Progress) (*Result, error) {
	f := &fitter{t: t, o: o, traces: make([][]float64, o.Starts)}
	if o.Start == KMeansStart {
		if err := f.prepareStarts(ctx); err != nil {
			return nil, err
		}
	}
	method := map[Method]func(context.Context, engine.Progress) (*Result, error){Direct: f.direct, VEM: f.vem, Gibbs: f.gibbs}
	return method[o.Method](ctx, progress)
}

func (f *fitter) prepareStarts(ctx context.Context) error {
	random := rand.New(f.source(-1))
	f.part, f.partOptions = f.t, f.o
	if f.t.cells > 2*sampleCells {
		// The sample of a sparse table may have nothing to fit.
		if tensor, priors := f.t.sample(ctx, f.o.Priors, random); tensor != f.t.Tensor {
			if part, err := newTable(ctx, tensor); err == nil {
				f.part, f.partOptions.Priors = part, priors
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if f.part.source != nil {
		return errNoSample
	}
	f.lowRankFit = newLowRankFit(ctx, f.part, f.o.K, random)
	return nil
}

// shortFit is a short direct fit from k-means. On a table of correlations, the rounds after those on its sample are left to the caller.
func (f *fitter) shortFit(ctx context.Context, source *rand.PCG, step func(float64)) *direct {
	d := startDirect(f.part, f.partOptions, f.lowRankFit, rand.New(source))
	d.run(ctx, shortRun, step)
	if f.part != f.t {
		if d = d.extend(f.t, f.o, f.lowRankFit.sigma2); f.t.source == nil {
			d.run(ctx, extendedRun, func(float64) {})
		}
	}
	return d
}

// source gives each start a stream of its own, so that threads cannot change the result.
func (f *fitter) source(start int) *rand.PCG {
	return rand.NewPCG(f.o.Seed, uint64(start)*0x9e3779b97f4a7c15)
}

// inParallel runs some tasks, and reports the mean of their progress.
func inParallel(ctx context.Context, tasks int, progress engine.Progress, run func(task int, step func(float64))) error {
	var mu sync.Mutex
	done := make([]float64, tasks)
	return parallel.For(ctx, tasks, func(task int) {
		step := func(fraction float64) {
			mu.Lock()
			defer mu.Unlock()
			done[task] = fraction
			progress.Report(floats.Sum(done) / float64(tasks))
		}
		run(task, step)
		step(1)
	})
}

// begin returns the model from which vEM or a chain sets out.
func (f *fitter) begin(ctx context.Context, source *rand.PCG) *model {
	if f.o.Start != KMeansStart {
		m := newModel(f.t, f.o)
		scatter(m, f.t, f.o, rand.New(source))
		return m
	}
	m := f.shortFit(ctx, source, func(float64) {}).finish()
	m.trace = nil
	return m
}

// bestStart is the first start whose objective ended highest.
func (f *fitter) bestStart() int {
	ends := make([]float64, len(f.traces))
	for start, trace := range f.traces {
		ends[start] = trace[len(trace)-1]
	}
	return floats.MaxIdx(ends)
}

func (f *fitter) direct(ctx context.Context, progress engine.Progress) (*Result, error) {
	// The stages end at these shares of the work.
	started, compared, fitted := 0.6, 0.6, 1.0
	if f.t.source != nil {
		started, compared, fitted = 0.1, 0.3, 0.95
	}
	fits := make([]*direct, f.o.Starts)
	err := inParallel(ctx, f.o.Starts, progress.Span(0, started), func(start int, step func(float64)) {
		fits[start] = f.shortFit(ctx, f.source(start), step)
	})
	if err == nil && f.t.source != nil {
		runTogether(ctx, fits, extendedRun, progress.Span(started, compared).Report)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for start, d := range fits {
		f.traces[start] = d.trace
	}
	best := f.bestStart()
	d := fits[best]
	clear(fits)
	// Most fits settle in a small part of the rounds that they are allowed.
	step := func(done float64) { progress.Span(compared, fitted).Report(1 - math.Exp(-10*done)) }
	if d.run(ctx, longRun, step); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	f.traces[best] = d.trace
	r := f.result(ctx, d.finish(), best, progress.Span(fitted, 1))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	progress.Report(1)
	return r, nil
}

func (f *fitter) vem(ctx context.Context, progress engine.Progress) (*Result, error) {
	models := make([]*model, f.o.Starts)
	err := inParallel(ctx, f.o.Starts, progress, func(start int, step func(float64)) {
		m := f.begin(ctx, f.source(start))
		runVEM(ctx, f.t, f.o, m, step)
		models[start], f.traces[start] = m, m.trace
	})
	if err != nil {
		return nil, err
	}
	best := f.bestStart()
	return f.result(ctx, models[best], best, nil), nil
}

func (f *fitter) gibbs(ctx context.Context, progress engine.Progress) (*Result, error) {
	chains := make([]*chain, f.o.Starts)
	err := inParallel(ctx, f.o.Starts, progress, func(start int, step func(float64)) {
		source := f.source(start)
		chains[start] = runChain(ctx, newSampler(f.t, f.o, f.begin(ctx, source), source), step)
		f.traces[start] = chains[start].trace
	})
	if err != nil {
		return nil, err
	}
	pooled, best, rHat := poolChains(f.t, f.o, chains)
	r := f.result(ctx, pooled, best, nil)
	r.RHat, r.BurnInPoints = rHat, len(f.traces[0])-f.o.Draws
	return r, nil
}

// result numbers the groups from the strongest down, and scores the fit.
func (f *fitter) result(ctx context.Context, m *model, best int, progress engine.Progress) *Result {
	m.resetUnobserved(f.t)
	from := make([][]int, len(m.k))
	for w, k := range m.k {
		if from[w] = identity(k); !f.o.Priors[w].namesGroups() {
			from[w] = descending(m.strengths(w, f.t.mean))
		}
	}
	m.renumber(from)
	r := &Result{
		Method: f.o.Method, Response: f.o.Response, K: slices.Clone(m.k), B: m.b,
		Traces: f.traces, Best: best, Converged: m.converged,
	}
	if f.o.Response == Normal {
		r.Sigma2 = m.sigma2
	}
	for w, k := range m.k {
		r.Memberships = append(r.Memberships, splitRows(m.memberships[w], k))
		r.Alpha = append(r.Alpha, m.priors[w].alpha)
	}
	r.Score = score(f.t, r, m, f.o, f.t.residual(ctx, r, progress))
	return r
}

// strengths is how far each group of a way stands out: the sum of squares of
// its blocks about the table's mean, weighted by the other ways' group sizes.
func (m *model) strengths(w int, mean float64) []float64 {
	var mix mixture
	mix.reset()
	for other, k := range m.k {
		if other != w {
			mix.include(groupSizes(splitRows(m.memberships[other], k)), m.stride[other])
		}
	}
	strengths := make([]float64, m.k[w])
	for g := range strengths {
		for _, t := range mix.terms {
			excess := m.b[t.block+g*m.stride[w]] - mean
			strengths[g] += t.weight * excess * excess
		}
	}
	return strengths
}

// resetUnobserved gives each level that has no cells the mean of its prior.
func (m *model) resetUnobserved(t *table) {
	for w, levels := range t.levels {
		for level := range levels {
			if weights := m.priors[w].weights(level); t.cellsAt[w][level] == 0 {
				floats.ScaleTo(m.membership(w, level), 1/floats.Sum(weights), weights)
			}
		}
	}
}
