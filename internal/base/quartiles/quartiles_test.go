package quartiles

import "testing"

func TestWhiskersStopBeforeOutliers(t *testing.T) {
	// R 4: quantile(c(30, 1, 2, 4, 5, 7)) is 2.5, 4.5 and 6.5.
	if got, want := Of([]float64{30, 1, 2, 4, 5, 7}), (Box{2.5, 4.5, 6.5, 1, 7}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if got, want := Of([]float64{3}), (Box{3, 3, 3, 3, 3}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
