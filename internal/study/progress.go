package study

import "biview/engine"

// Nth is the progress of step i of n equal ones.
func Nth(progress engine.Progress, i, n int) engine.Progress {
	return progress.Span(float64(i)/float64(n), float64(i+1)/float64(n))
}
