package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"biview/engine"
	"biview/engine/bimodule"
)

// Every simulated study plants, if asked, its first plantedX features of X with its first plantedY of Y.
const plantedX, plantedY = 20, 15

// study simulates samples of some subjects, with the columns "subject" and "time".
type study struct {
	random  *rand.Rand
	subject []int
	time    []float64
	// draw makes one dependent variable, of variance about 1.
	draw    func() []float64
	options engine.PrepareOptions
}

func newStudy(seed, subjects int, visits func(subject int) int) *study {
	s := &study{random: rand.New(rand.NewPCG(uint64(seed), 7))}
	for subject := range subjects {
		for visit := range visits(subject) {
			s.subject, s.time = append(s.subject, subject), append(s.time, float64(visit))
		}
	}
	s.draw = s.noise
	return s
}

func always(visits int) func(int) int { return func(int) int { return visits } }

func (s *study) ids() []string { return s.column(func(i int) string { return fmt.Sprint("s", i) }) }

func (s *study) column(value func(sample int) string) []string {
	values := make([]string, len(s.subject))
	for i := range values {
		values[i] = value(i)
	}
	return values
}

func (s *study) noise() []float64 { return s.byLevel(func(i int) int { return i }) }

// byLevel gives the samples of each level one normal value.
func (s *study) byLevel(level func(sample int) int) []float64 {
	values, effects := make([]float64, len(s.subject)), map[int]float64{}
	for i := range values {
		if _, ok := effects[level(i)]; !ok {
			effects[level(i)] = s.random.NormFloat64()
		}
		values[i] = effects[level(i)]
	}
	return values
}

func (s *study) bySubject() []float64 { return s.byLevel(func(i int) int { return s.subject[i] }) }

func (s *study) autoregression(rho float64) []float64 {
	values := s.noise()
	for i := 1; i < len(values); i++ {
		if s.subject[i] == s.subject[i-1] {
			decay := math.Pow(rho, s.time[i]-s.time[i-1])
			values[i] = decay*values[i-1] + math.Sqrt(1-decay*decay)*values[i]
		}
	}
	return values
}

// course is a function of time, from 0 to 1, with a random weight.
func (s *study) course(shape func(t float64) float64) []float64 {
	values, weight, last := make([]float64, len(s.time)), s.random.NormFloat64(), 0.0
	for _, t := range s.time {
		last = max(last, t)
	}
	for i, t := range s.time {
		values[i] = weight * shape(t/last)
	}
	return values
}

// between is a share that differs from feature to feature.
func (s *study) between(low, high float64) float64 { return low + (high-low)*s.random.Float64() }

// mix gives a a share of the variance, and b the rest.
func mix(share float64, a, b []float64) []float64 {
	mixed := make([]float64, len(a))
	for i := range mixed {
		mixed[i] = math.Sqrt(share)*a[i] + math.Sqrt(1-share)*b[i]
	}
	return mixed
}

// families declares sibships of some subjects each, and returns what draws their shared effect.
func (s *study) families(size int, names func(i int) string) func() []float64 {
	count := s.subject[len(s.subject)-1] + 1
	k := &engine.Table{Source: "kinship", Values: make([]float64, count*count)}
	for i := range count {
		k.Rows = append(k.Rows, names(i))
		for j := i / size * size; j < min(count, (i/size+1)*size); j++ {
			k.Values[i*count+j] = 0.5
		}
		k.Values[i*count+i] = 1
	}
	k.Columns, s.options.Kinship = k.Rows, k
	return func() []float64 {
		return mix(0.5, s.byLevel(func(i int) int { return s.subject[i] / size }), s.bySubject())
	}
}

// views have three factors of their own each, as real views do, beside the planted one.
func (s *study) views(p, q int, planted bool) (x, y *engine.Table) {
	shared := s.draw()
	view := func(name string, features, members int) *engine.Table {
		t := &engine.Table{Source: name, Columns: s.ids(), SamplesIn: engine.InColumns}
		own := [][]float64{s.draw(), s.draw(), s.draw()}
		for f := range features {
			values := s.draw()
			if planted && f < members {
				values = mix(0.5, shared, values)
			} else if f%2 == 0 {
				values = mix(0.3, own[f%3], values)
			}
			t.Rows, t.Values = append(t.Rows, fmt.Sprint(name, f)), append(t.Values, values...)
		}
		return t
	}
	return view("x", p, plantedX), view("y", q, plantedY)
}

func (s *study) annotations(extra ...engine.Field) *engine.Annotations {
	return &engine.Annotations{Source: "samples", IDs: s.ids(), Fields: append([]engine.Field{
		{Name: "subject", Values: s.column(func(i int) string { return fmt.Sprint("p", s.subject[i]) })},
		{Name: "time", Values: s.column(func(i int) string { return fmt.Sprint(s.time[i]) })},
	}, extra...)}
}

func (s *study) declared() engine.PrepareOptions {
	o := s.options
	o.SampleAnnotations = s.annotations()
	return o
}

type design struct {
	name string
	new  func(seed int) *study
}

func oneSeries(draw func(s *study) []float64) func(int) *study {
	return func(seed int) *study {
		s := newStudy(seed, 1, always(200))
		s.draw, s.options.Time = func() []float64 { return draw(s) }, "time"
		return s
	}
}

func (s *study) unevenTimes() {
	for i := range s.time {
		if s.time[i] = 3 * s.random.ExpFloat64(); i > 0 && s.subject[i] == s.subject[i-1] {
			s.time[i] += s.time[i-1]
		}
	}
}

func line(t float64) float64 { return 3.5 * (t - 0.5) }

var designs = []design{
	{"40 subjects × 5", func(seed int) *study {
		s := newStudy(seed, 40, always(5))
		s.draw, s.options.Subject = func() []float64 { return mix(s.between(0.4, 0.9), s.bySubject(), s.noise()) }, "subject"
		return s
	}},
	{"subjects of 1 to 12", func(seed int) *study {
		s := newStudy(seed, 32, func(subject int) int { return 1 + subject%12 })
		s.draw, s.options.Subject = func() []float64 { return mix(s.between(0.4, 0.9), s.bySubject(), s.noise()) }, "subject"
		return s
	}},
	{"autoregression", oneSeries(func(s *study) []float64 { return s.autoregression(s.between(0.6, 0.95)) })},
	{"drift under noise", oneSeries(func(s *study) []float64 { return mix(0.6, s.autoregression(0.98), s.noise()) })},
	{"trend", oneSeries(func(s *study) []float64 { return mix(0.5, s.course(line), s.noise()) })},
	{"seasons", oneSeries(func(s *study) []float64 {
		wave := func(phase float64) []float64 {
			return s.course(func(t float64) float64 { return math.Sqrt2 * math.Sin(2*math.Pi*t*199/12+phase) })
		}
		return mix(0.5, mix(0.5, wave(0), wave(math.Pi/2)), s.autoregression(0.4))
	})},
	{"subjects in uneven time", func(seed int) *study {
		s := newStudy(seed, 20, func(subject int) int { return 7 + subject%7 })
		s.unevenTimes()
		s.draw = func() []float64 { return mix(0.2, s.course(line), mix(0.4, s.bySubject(), s.autoregression(0.85))) }
		s.options.Subject, s.options.Time = "subject", "time"
		return s
	}},
	{"subjects with slopes", func(seed int) *study {
		s := newStudy(seed, 40, always(5))
		s.draw = func() []float64 {
			slopes := s.bySubject()
			for i := range slopes {
				slopes[i] *= (s.time[i] - 1.5) / 1.5
			}
			return mix(0.5, slopes, mix(0.5, s.bySubject(), s.noise()))
		}
		s.options.Subject, s.options.Time = "subject", "time"
		return s
	}},
	{"smooth series", oneSeries(func(s *study) []float64 {
		values := s.autoregression(0.7)
		for i := 1; i < len(values); i++ {
			values[i] = 0.7*values[i-1] + 0.42*values[i]
		}
		return values
	})},
	{"sibships of 20", func(seed int) *study {
		s := newStudy(seed, 200, always(1))
		genetic := s.families(20, func(i int) string { return fmt.Sprint("s", i) })
		s.draw = func() []float64 { return mix(s.between(0.6, 0.95), genetic(), s.noise()) }
		return s
	}},
	{"relatives in time", func(seed int) *study {
		s := newStudy(seed, 60, func(subject int) int { return 2 + subject%4 })
		genetic := s.families(10, func(i int) string { return fmt.Sprint("p", i) })
		s.draw = func() []float64 { return mix(0.7, genetic(), s.autoregression(0.6)) }
		s.options.Subject, s.options.Time = "subject", "time"
		return s
	}},
}

func prepare(t testing.TB, x, y *engine.Table, o engine.PrepareOptions) (*engine.Dataset, *engine.Report) {
	t.Helper()
	d, report, err := engine.Prepare(t.Context(), x, y, o, nil)
	if err != nil {
		t.Fatal(err)
	}
	return d, report
}

var searchOptions = bimodule.Options{Alpha: 0.05, PValues: engine.PermutationPValues}

func search(t testing.TB, d *engine.Dataset) []bimodule.Bimodule {
	t.Helper()
	result, err := bimodule.Search(t.Context(), d, searchOptions, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result.Representatives()
}

func significantPairs(t testing.TB, d *engine.Dataset) []engine.Pair {
	t.Helper()
	pairs, err := engine.SignificantPairs(t.Context(), d, engine.PairOptions{Alpha: 0.05, PValues: engine.PermutationPValues}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return pairs.Significant
}

// remedies writes each concern's remedy as it is typed, with " | " between them.
func remedies(report *engine.Report) string {
	var all []string
	for _, concern := range report.Concerns {
		var words []string
		for _, s := range concern.Remedy {
			words = append(words, strings.TrimSpace("--"+s.Flag+" "+s.Value))
		}
		if words == nil {
			words = []string{"?"}
		}
		all = append(all, strings.Join(words, " "))
	}
	return strings.Join(all, " | ")
}

func lognormal(values []float64) []float64 {
	for i, value := range values {
		values[i] = math.Exp(value) / 2
	}
	return values
}
