package bench

import (
	"slices"
	"testing"
	"time"
)

// contender is one side of a comparison. run does its work once, and returns the seconds that count.
type contender struct {
	name string
	run  func() float64
}

// timed counts all that do takes.
func timed(name string, do func()) contender {
	return contender{name, func() float64 {
		start := time.Now()
		do()
		return time.Since(start).Seconds()
	}}
}

// alternate runs the contenders in turn, a round for each iteration of the benchmark, so that a
// slow spell of the machine falls on all. It reports each one's median, least and greatest
// seconds, and returns the medians. A quick one runs over and over for two seconds a round.
func alternate(b *testing.B, contenders ...contender) (medians []float64) {
	times := make([][]float64, len(contenders))
	for b.Loop() {
		for i, c := range contenders {
			for start := time.Now(); time.Since(start) < 2*time.Second; {
				times[i] = append(times[i], c.run())
			}
		}
	}
	for i, c := range contenders {
		count := len(times[i])
		slices.Sort(times[i])
		medians = append(medians, (times[i][count/2]+times[i][(count-1)/2])/2)
		b.ReportMetric(medians[i], "s/"+c.name)
		b.ReportMetric(times[i][0], "s/"+c.name+"-least")
		b.ReportMetric(times[i][count-1], "s/"+c.name+"-most")
	}
	return medians
}
