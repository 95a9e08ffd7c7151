// Package papertables repeats the simulations of the blockmodel paper, beside its own figures.
package papertables

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/engine/blockmodel"
	model "biview/internal/method/blockmodel"
	"biview/internal/output"
	"biview/sample"
)

// Options say how much of section 3 of Airoldi, Wang and Lin (2013) to repeat.
type Options struct {
	// Tables are the paper's numbers for them, from 1 to 6.
	Tables  []int
	Methods []blockmodel.Method
	// Runs is how many tables are simulated for each design.
	Runs int
	// Starts serves direct and vem, and the rest gibbs.
	Starts, Chains, BurnIn, Thin, Draws int
	Seed                                uint64
}

// Table is one of the paper's tables, with our figures added.
type Table struct {
	Number int    `json:"number"`
	Title  string `json:"title"`
	// Measures name the values of each entry.
	Measures []string `json:"measures"`
	Rows     []Row    `json:"rows"`
	// Mean averages all of each source's entries, where they are alike.
	Mean map[string]float64 `json:"mean,omitempty"`
}

// Row is one design. Its entries go by source: a method, [PaperVEM] or [PaperMCMC].
type Row struct {
	Design string               `json:"design"`
	Mean   map[string][]float64 `json:"mean"`
	// SD is the spread over the runs.
	SD map[string][]float64 `json:"sd"`
}

// The sources that are the paper's own figures.
const (
	PaperVEM  = "paper_vem"
	PaperMCMC = "paper_mcmc"
)

// design is one row of a table: what to simulate, how to fit it, and what the paper found.
type design struct {
	name      string
	table     sample.BlockOptions
	threshold string
	start     blockmodel.Start
	// fitAlpha replaces the true Dirichlet parameters in the fit.
	fitAlpha  [][]float64
	vem, mcmc []float64
}

// trial is one fit of one simulated table.
type trial struct {
	study *sample.BlockStudy
	fit   *blockmodel.Result
	score sample.BlockScore
	// tau is the size of correlation that counts as present.
	tau float64
}

// studyPlan is a table before it is run.
type studyPlan struct {
	Table
	designs  []design
	measure  func(trial) []float64
	averaged bool
}

// Repeat runs the paper's simulations. Every method sees the same tables.
// As in the paper, vem and gibbs are told the true σ² and Dirichlet parameters;
// direct is told nothing but k.
func Repeat(ctx context.Context, o Options, progress engine.Progress) (*Report, error) {
	plans := slices.DeleteFunc(studyPlans(), func(p studyPlan) bool { return !slices.Contains(o.Tables, p.Number) })
	s := studying{Options: o, trials: map[trialKey][]trial{}}
	var done, total float64
	for _, plan := range plans {
		total += float64(len(plan.designs))
	}
	var tables []Table
	for _, plan := range plans {
		for _, d := range plan.designs {
			row, err := s.row(ctx, d, plan.measure)
			if err != nil {
				return nil, err
			}
			plan.Rows = append(plan.Rows, row)
			done++
			progress.Report(done / total)
		}
		if plan.averaged {
			plan.Mean = meanBySource(plan.Rows)
		}
		tables = append(tables, plan.Table)
	}
	effort := fmt.Sprintf("%d starts for direct and vem; %d chains of %d sweeps for gibbs", o.Starts, o.Chains, o.BurnIn+o.Thin*o.Draws)
	return &Report{output.JSONFormat, o.Runs, effort, tables}, nil
}

type trialKey struct {
	design  string
	missing bool
	method  blockmodel.Method
}

// studying keeps its trials, since both halves of table 1 come from the same fits.
type studying struct {
	Options
	trials map[trialKey][]trial
}

func (s *studying) row(ctx context.Context, d design, measure func(trial) []float64) (Row, error) {
	row := Row{Design: d.name, Mean: map[string][]float64{PaperVEM: d.vem}, SD: map[string][]float64{}}
	if d.mcmc != nil {
		row.Mean[PaperMCMC] = d.mcmc
	}
	for _, method := range s.Methods {
		if method == blockmodel.Direct && (d.start != "" || d.threshold != "") {
			continue
		}
		key := trialKey{d.name, d.table.Missing, method}
		for len(s.trials[key]) < s.Runs {
			t, err := s.try(ctx, d, method, len(s.trials[key]))
			if err != nil {
				return row, err
			}
			s.trials[key] = append(s.trials[key], t)
		}
		row.Mean[string(method)], row.SD[string(method)] = summarise(s.trials[key], measure)
	}
	return row, nil
}

func (s *studying) try(ctx context.Context, d design, method blockmodel.Method, run int) (t trial, err error) {
	d.table.Sigma2, d.table.Seed = 0.01, d.table.Seed<<48+s.Seed<<20+uint64(run)
	if t.study, err = sample.Blocks(d.table); err != nil {
		return t, err
	}
	o := blockmodel.Options{K: d.table.K, Method: method, Start: d.start, Starts: s.Starts, BurnIn: s.BurnIn, Thin: s.Thin, Draws: s.Draws, Seed: d.table.Seed}
	if method == blockmodel.Gibbs {
		o.Starts = s.Chains
	}
	if d.fitAlpha == nil && method != blockmodel.Direct {
		d.fitAlpha = d.table.Alpha
	}
	for w := 0; w < len(o.K) && d.fitAlpha != nil; w++ {
		o.Priors = append(o.Priors, blockmodel.Prior{Alpha: d.fitAlpha[w%len(d.fitAlpha)]})
	}
	table := t.study.Table
	if d.threshold != "" {
		table, t.tau = model.Censor(table, d.threshold)
	} else if t.tau = model.ThresholdOf(table, model.MedianThreshold); method != blockmodel.Direct {
		o.Sigma2 = d.table.Sigma2
	}
	if t.fit, err = blockmodel.Fit(ctx, table, o, nil); err != nil {
		return t, err
	}
	t.score, err = t.study.Score(t.fit)
	return t, err
}

// summarise gives each measure's mean and standard deviation over the trials that have it.
func summarise(trials []trial, measure func(trial) []float64) (means, spreads []float64) {
	columns := make([][]float64, len(measure(trials[0])))
	for _, t := range trials {
		for i, value := range measure(t) {
			if !math.IsNaN(value) {
				columns[i] = append(columns[i], value)
			}
		}
	}
	means, spreads = make([]float64, len(columns)), make([]float64, len(columns))
	for i, values := range columns {
		if len(values) > 1 {
			means[i], spreads[i] = stat.MeanStdDev(values, nil)
		} else if len(values) == 1 {
			means[i] = values[0]
		}
	}
	return means, spreads
}

func meanBySource(rows []Row) map[string]float64 {
	means := map[string]float64{}
	for _, row := range rows {
		for source, values := range row.Mean {
			means[source] += stat.Mean(values, nil) / float64(len(rows))
		}
	}
	return means
}

// censoringErrors is the mean error of the fitted correlations, and their recall
// and precision in finding those that reach τ (section 3.7).
func censoringErrors(t trial) []float64 {
	table := t.study.Table
	sum, outcomes := 0.0, map[[2]bool]float64{}
	for c, z := range table.Values {
		r, fitted := math.Tanh(z), t.fit.Predict(table.Index[2*c:2*c+2]...)
		isCalled := fitted >= 0.5
		if t.fit.Response == blockmodel.Normal {
			sum, isCalled = sum+math.Abs(r-math.Tanh(fitted)), math.Abs(math.Tanh(fitted)) >= t.tau
		} else {
			sum += math.Abs(math.Abs(r) - fitted)
		}
		outcomes[[2]bool{math.Abs(r) >= t.tau, isCalled}]++
	}
	both := outcomes[[2]bool{true, true}]
	present, called := both+outcomes[[2]bool{true, false}], both+outcomes[[2]bool{false, true}]
	return []float64{sum / float64(len(table.Values)), both / present, both / called}
}
