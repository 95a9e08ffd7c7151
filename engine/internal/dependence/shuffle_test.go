package dependence

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// interleaved deals samples to subjects in turn until each has its size. Time runs backwards.
func interleaved(sizes ...int) *Design {
	d := &Design{}
	for visit := range slices.Max(sizes) {
		for subject, size := range sizes {
			if visit < size {
				d.Subject, d.Time, d.Samples = append(d.Subject, subject), append(d.Time, -float64(visit)), d.Samples+1
			}
		}
	}
	return d
}

func coversOnce(samples []int, n int) bool {
	return slices.Equal(slices.Sorted(slices.Values(samples)), (&Design{Samples: n}).Series()[0])
}

func TestWholeSubjectsMoveInOrderOfTime(t *testing.T) {
	d, random := interleaved(slices.Repeat([]int{4}, 12)...), rand.New(rand.NewPCG(1, 1))
	order := d.Permutation(random)
	for subject, samples := range d.Series() {
		donor := d.Subject[order[samples[0]]]
		for _, s := range samples {
			if d.Subject[order[s]] != donor || donor == subject || d.Time[order[s]] != d.Time[s] {
				t.Fatalf("sample %d of subject %d takes %d", s, subject, order[s])
			}
		}
	}
}

func TestOneSeriesShiftsInACircle(t *testing.T) {
	d, random := interleaved(50), rand.New(rand.NewPCG(1, 1))
	for range 100 {
		order := d.Permutation(random)
		if shift := order[0]; shift < 5 || shift > 45 || !slices.IsSorted(order[:50-shift]) || !slices.IsSorted(order[50-shift:]) {
			t.Fatalf("got %v", order)
		}
	}
}

func TestUnevenDesignsArePermutedAndPartedWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for run := range 200 {
		sizes := make([]int, 1+run%20)
		for i := range sizes {
			sizes[i] = 1 + random.IntN(15)
		}
		d := interleaved(sizes...)
		if run%3 == 0 {
			d.Time = nil
		}
		order, stayed := d.Permutation(random), 0
		for s, from := range order {
			if d.Subject[from] == d.Subject[s] {
				stayed++
			}
		}
		if !coversOnce(order, d.Samples) || !coversOnce(slices.Concat(d.Blocks()...), d.Samples) || len(sizes) >= fewSubjects && 8*stayed > d.Samples {
			t.Fatalf("sizes %v: order %v, blocks %v", sizes, order, d.Blocks())
		}
	}
}

func TestNoDesignShufflesAsPermDoes(t *testing.T) {
	if got := (&Design{Samples: 30}).Permutation(rand.New(rand.NewPCG(1, 1))); !slices.Equal(got, rand.New(rand.NewPCG(1, 1)).Perm(30)) {
		t.Errorf("got %v", got)
	}
}
