package trait

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// constantWithin groups the samples by subject, if some subject has several and
// the trait varies within none. A sample without a subject stands alone.
func constantWithin(t Trait, samples []int) (subjects [][]int) {
	if t.Subjects == nil {
		return nil
	}
	place := map[string]int{}
	for _, s := range samples {
		i, seen := place[t.Subjects[s]]
		switch {
		case !seen || t.Subjects[s] == "":
			place[t.Subjects[s]] = len(subjects)
			subjects = append(subjects, []int{s})
		case t.Values[s] != t.Values[subjects[i][0]]:
			return nil
		default:
			subjects[i] = append(subjects[i], s)
		}
	}
	if len(subjects) == len(samples) {
		return nil
	}
	return subjects
}

// subjectMeans reduces samples to their subjects' means, each over its standard
// deviation, since a subject with few visits has a noisier mean.
type subjectMeans struct {
	subjects [][]int
	scales   []float64
}

// newSubjectMeans estimates a score's variance within and between subjects by the method of moments.
func newSubjectMeans(subjects [][]int, score []float64) subjectMeans {
	count := float64(len(subjects))
	var within, withinFreedom, meanInverse, total float64
	means := make([]float64, len(subjects))
	for i, visits := range subjects {
		means[i] = meanAt(score, visits)
		for _, s := range visits {
			within += float64((score[s] - means[i]) * (score[s] - means[i]))
		}
		withinFreedom += float64(len(visits) - 1)
		meanInverse += 1 / float64(len(visits)) / count
	}
	for _, deviation := range centred(means) {
		total += deviation * deviation / max(1, count-1)
	}
	within /= withinFreedom
	between := max(0, total-float64(within*meanInverse))
	m := subjectMeans{subjects, make([]float64, len(subjects))}
	for i, visits := range subjects {
		if variance := between + within/float64(len(visits)); variance > 0 {
			m.scales[i] = 1 / math.Sqrt(variance)
		}
	}
	return m
}

// of gives exactly 0 for a covariate that is balanced within subjects, so that it costs no degree of freedom.
func (m subjectMeans) of(values []float64) []float64 {
	means, rounding := make([]float64, len(m.subjects)), 1e-10*floats.Norm(values, math.Inf(1))
	for i, visits := range m.subjects {
		if mean := meanAt(values, visits); math.Abs(mean) > rounding {
			means[i] = m.scales[i] * mean
		}
	}
	return means
}

func meanAt(values []float64, samples []int) float64 {
	sum := 0.0
	for _, s := range samples {
		sum += values[s]
	}
	return sum / float64(len(samples))
}
