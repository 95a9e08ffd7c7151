package kernel

import "math"

// Screen yields rounded squared correlations between some features of one view,
// its rows, and all features of the other.
type Screen struct {
	Bounds
	// left is stored as [group][pair of samples][row][2].
	left  []int16
	right *Quantised
}

// Load sets the rows, reusing the screen's storage. No sum that the caller forms
// may have more than maxTerms rows.
func (s *Screen) Load(left *Quantised, rows []int32, right *Quantised, maxTerms int) {
	s.Bounds = NewBounds(left, right, maxTerms)
	s.right = right
	groupLength := 2 * groupRows * left.pairs
	size := (len(rows) + groupRows - 1) / groupRows * groupLength
	s.left = resize(s.left, size)
	clear(s.left[max(0, size-groupLength):])
	for i, feature := range rows {
		from, to := left.column(int(feature)), s.left[i/groupRows*groupLength+i%groupRows*2:]
		for k := range left.pairs {
			*(*[2]int16)(to[2*groupRows*k:]) = [2]int16(from[2*TileColumns*k:])
		}
	}
}

// Squares returns a Row for each of the screen's rows, and a few of padding,
// against one tile of the other view. It reuses buffer.
func (s *Screen) Squares(buffer []Row, tile int) []Row {
	pairs := s.right.pairs
	rows := len(s.left) / (2 * pairs)
	buffer = resize(buffer, rows)
	right := &s.right.values[tile*s.right.tileLength()]
	factor := float32(math.Sqrt(s.scale) / (unit * unit))
	for i := 0; i < rows; i += groupRows {
		active.squares((*[groupRows]Row)(buffer[i:]), &s.left[2*pairs*i], right, pairs, factor)
	}
	return buffer
}

// Accumulate sets sum to from, plus and minus the rows at the given indices,
// which must be in range. Bit j of the result says whether sum[j] > cut.
func Accumulate(sum, from *Row, rows []Row, plus, minus []int32, cut int32) uint64 {
	return active.accumulate(sum, from, rows, plus, minus, cut)
}

// Bounds relates the screen's sums to the true sums of squared correlations.
//
// Rounding moves features x and y by at most eₓ and eᵧ, so by Cauchy–Schwarz it
// moves their correlation by at most ε = eₓ + eᵧ + eₓeᵧ, and by the triangle
// inequality it moves the root mean square of many by at most ε too. Squaring in
// float32 and rounding to an integer cost under one unit a term, as scale ≤ 2²⁰.
type Bounds struct {
	scale, epsilon float64
}

// NewBounds returns the bounds of a screen between two views, for sums of up to maxTerms rows.
func NewBounds(left, right *Quantised, maxTerms int) Bounds {
	// The last term covers float64's own rounding, here and in the features' lengths.
	epsilon := left.slack + right.slack + left.slack*right.slack + 1e-9
	return Bounds{scale: min(1<<20, 1<<30/float64(maxTerms)), epsilon: epsilon}
}

// Possible returns a cut that the screen's sum of so many terms exceeds
// whenever the true sum reaches t.
func (b Bounds) Possible(t float64, terms int) int32 {
	a := float64(terms)
	r := max(0, math.Sqrt(t/a)-b.epsilon)
	return int32(min(math.Floor(a*(b.scale*r*r-1))-1, math.MaxInt32))
}

// Certain returns a cut that the screen's sum exceeds only if the true sum reaches t.
func (b Bounds) Certain(t float64, terms int) int32 {
	a := float64(terms)
	r := math.Sqrt(t/a) + b.epsilon
	return int32(min(math.Ceil(a*(b.scale*r*r+1)), math.MaxInt32))
}

// Range returns the least and greatest r² that one entry of a Row can stand for.
func (b Bounds) Range(square int32) (low, high float64) { return b.SumRange(square, 1) }

// SumRange returns the least and greatest true sum that the screen's sum of so many terms can stand for.
func (b Bounds) SumRange(sum int32, terms int) (low, high float64) {
	a := float64(terms)
	low = max(0, math.Sqrt(max(0, float64(sum)/a-1)/b.scale)-b.epsilon)
	high = math.Sqrt((float64(sum)/a+1)/b.scale) + b.epsilon
	return a * low * low, a * high * high
}
