package dependence

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
)

// Model whitens vectors under a design. Subjects and time are fitted together;
// depth and then kinship are fitted to what they leave. It is safe for concurrent use.
type Model struct {
	*Design
	stages []*stage
}

// NewModel prepares to whiten what is left of vectors after an orthonormal
// basis, which holds the intercept. The examples, which it overwrites, show
// what features are like.
func NewModel(d *Design, basis, examples kernel.Vectors) *Model {
	m := &Model{Design: d}
	fitted := func(f family) *stage {
		s := newStage(f, basis)
		s.transform(examples, func(entered kernel.Vectors, work []float64) {
			s.typical = s.fit(entered, work)
			s.whiten(s.typical, entered, work)
		})
		return s
	}
	if d.Subject != nil || d.Time != nil {
		series := newSeriesFamily(d)
		m.stages = append(m.stages, fitted(series))
		series.dropRareSlopes(&m.stages[0].typical)
	}
	if d.Time != nil {
		if s := fitted(newResidualFamily(d)); s.typical != (point{}) {
			m.stages, s.minor = append(m.stages, s), true
		}
	}
	if d.LogDepth != nil {
		m.stages = append(m.stages, fitted(newDepthFamily(d.LogDepth)))
	}
	if d.Kinship != nil {
		m.stages = append(m.stages, fitted(newKinshipFamily(d)))
	}
	return m
}

// transform changes vectors in the stage's coordinates.
func (s *stage) transform(vectors kernel.Vectors, change func(entered kernel.Vectors, work []float64)) {
	if len(vectors) > 0 {
		entered := s.enter(vectors)
		change(entered, make([]float64, len(entered[0])))
		s.leave(vectors, entered)
	}
}

// WhitenFeatures replaces each feature by its whitened residual under its own
// covariance, scaled to unit length, and returns those covariances.
func (m *Model) WhitenFeatures(ctx context.Context, features kernel.Vectors, progress func(float64)) ([]Fit, error) {
	const batch = 24
	fits, batches := make([]Fit, len(features)), (len(features)+batch-1)/batch
	done := parallel.Counter(batches, progress)
	err := parallel.For(ctx, batches, func(b int) {
		own := features[b*batch : min(len(features), (b+1)*batch)]
		for _, s := range m.stages {
			s.transform(own, func(entered kernel.Vectors, work []float64) {
				for i := 0; i < len(entered) && ctx.Err() == nil; i++ {
					at := s.fit(entered[i:i+1], work)
					s.whiten(at, entered[i:i+1], work)
					if !s.minor {
						s.describe(at, &fits[b*batch+i])
					}
				}
			})
		}
		for _, feature := range own {
			floats.Scale(1/math.Sqrt(floats.Dot(feature, feature)), feature)
		}
		done()
	})
	return fits, err
}

// StaysDependent reports whether a whitened feature is still the same throughout
// each subject, as a genotype is. There is nothing in it to make up the samples that it lacks.
func (m *Model) StaysDependent(feature []float64, fit Fit, series [][]int) bool {
	const nearlyAll = 0.998
	if fit.Subject < nearlyAll {
		return false
	}
	between := 0.0
	for _, samples := range series {
		sum := floats.Sum(naming.Pick(feature, samples))
		between += sum * sum / float64(len(samples))
	}
	chance := float64(len(series)) / float64(m.Samples)
	return between > min(2*chance, (1+chance)/2)
}

// WhitenRegression whitens, in place, a response made from whitened features and
// some columns as they were measured. The columns are first whitened as a typical
// feature was. A sum of features can still be dependent, since what they share
// adds up and their noise does not, so all are then whitened as the response needs.
func (m *Model) WhitenRegression(response []float64, columns kernel.Vectors) {
	for _, s := range m.stages {
		s.transform(columns, func(entered kernel.Vectors, work []float64) { s.whiten(s.typical, entered, work) })
	}
	for _, s := range m.stages {
		s.transform(append(kernel.Vectors{response}, columns...), func(entered kernel.Vectors, work []float64) {
			s.whiten(s.fit(entered[:1], work), entered, work)
		})
	}
}
