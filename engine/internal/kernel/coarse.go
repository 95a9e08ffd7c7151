package kernel

import (
	"context"
	"math"

	"biview/internal/base/memory"
	"biview/internal/base/parallel"
)

const (
	// codeSteps is even, so that a heterozygote lies on a step.
	codeSteps = 254
	// widestDoubt is the most that rounding to bytes may move a correlation, in standard
	// deviations of one by chance. More would leave too many to be settled in float64.
	widestDoubt = 0.35
	// mostCoarseSamples keeps a sum of products of bytes well within 32 bits.
	mostCoarseSamples = 1 << 13
	// longestUnadjusted bounds how much a feature's covariates may magnify the other view's rounding.
	longestUnadjusted = 1.25
)

// Coarse is a view rounded to 8 bits, which screens twice as fast as a [Quantised] in half the space.
// A feature is close to scale·(codes − their mean), and equal to it if it takes two or three evenly spaced values.
type Coarse struct {
	// codes are stored as [tile][four samples][column][4].
	codes                    []int8
	terms                    []columnTerms
	features, samples, quads int
	rounding
}

// columnTerms are the scale of each column of a tile, and the sum of its codes.
type columnTerms struct{ scales, totals [TileColumns]float32 }

// rounding is the greatest distance of a feature from its rounding, the greatest length of what was rounded, and the greatest scale.
type rounding struct{ slack, length, scale float64 }

func (r rounding) join(other rounding) rounding {
	return rounding{max(r.slack, other.slack), max(r.length, other.length), max(r.scale, other.scale)}
}

// Coarsen rounds features of at most unit length to bytes. It returns nil if this
// CPU would gain nothing, or if bytes are too coarse for them.
//
// unadjusted may give the same features but for multiples of vectors to which all of
// the other view is orthogonal, the intercept among them. Genotypes then stay exact under covariates.
func Coarsen(ctx context.Context, source, unadjusted Source) (*Coarse, error) {
	n := source.Samples()
	if active.byteSquares == nil || n > mostCoarseSamples || source.Features() == 0 {
		return nil, nil
	}
	c := &Coarse{features: source.Features(), samples: n, quads: (n + 3) / 4}
	// A few features spare the work on most data that do not suit.
	const trials = 32
	trial := newCoder(source, unadjusted)
	for i := range trials {
		if _, r := trial.encode(i * c.features / trials); !c.tolerates(r.slack) {
			return nil, nil
		}
	}
	c.codes, c.terms = memory.Block[int8](Tiles(c.features)*c.tileLength()), make([]columnTerms, Tiles(c.features))
	worst := make([]rounding, len(c.terms))
	err := parallel.ForEach(ctx, len(c.terms), func() func(int) {
		own := newCoder(source, unadjusted)
		return func(tile int) { worst[tile] = c.fill(tile, own) }
	})
	for _, r := range worst {
		c.rounding = c.join(r)
	}
	if err != nil || !c.tolerates(c.slack) {
		return nil, err
	}
	return c, nil
}

func (c *Coarse) fill(tile int, with *coder) (worst rounding) {
	for j := range min(TileColumns, c.features-tile*TileColumns) {
		total, r := with.encode(tile*TileColumns + j)
		column := c.column(tile*TileColumns + j)
		for k := range c.quads {
			*(*[4]int8)(column[4*TileColumns*k:]) = [4]int8(with.codes[4*k:])
		}
		c.terms[tile].scales[j], c.terms[tile].totals[j] = float32(r.scale), float32(total)
		worst = worst.join(r)
	}
	return worst
}

func (c *Coarse) tolerates(epsilon float64) bool {
	return epsilon*math.Sqrt(float64(c.samples)) <= widestDoubt
}

func (c *Coarse) tileLength() int { return 4 * TileColumns * c.quads }

// column returns the codes from a feature's first on.
func (c *Coarse) column(feature int) []int8 {
	return c.codes[feature/TileColumns*c.tileLength()+feature%TileColumns*4:]
}

// Suits reports whether two views, either of which may be nil, are close enough to their bytes to be screened so.
func (c *Coarse) Suits(other *Coarse) bool {
	return c != nil && other != nil && c.tolerates(c.epsilon(other))
}

// epsilon is as in [Bounds], with terms for float32's rounding of the sums and of the scales. It is
// at least that of any [Quantised] views, so that work begun with bytes can go on with those.
func (c *Coarse) epsilon(other *Coarse) float64 {
	greatestSum := 255 * 128 * float64(c.samples) * c.scale * other.scale
	own := c.slack*other.length + other.slack*c.length + c.slack*other.slack + 0x1p-22*greatestSum + 1e-5
	quantised := math.Sqrt(float64(c.samples)) / 2 / unit
	return max(own, 2*quantised+quantised*quantised+1e-5)
}

// coder rounds one feature at a time, and leaves its codes padded with zeros.
type coder struct {
	source, unadjusted Source
	space              []float64
	codes              []int8
}

func newCoder(source, unadjusted Source) *coder {
	return &coder{source, unadjusted, make([]float64, source.Samples()), make([]int8, source.Samples()+3)}
}

func (c *coder) encode(feature int) (total int, r rounding) {
	if c.unadjusted != nil {
		if total, _, r = c.round(c.unadjusted.Feature(c.space, feature)); r.length <= longestUnadjusted {
			return total, r
		}
	}
	total, mean, r := c.round(c.source.Feature(c.space, feature))
	// The codes stand for the feature less its mean.
	r.slack = math.Hypot(r.slack, mean*math.Sqrt(float64(len(c.space))))
	r.length = 1 + lengthMargin
	return total, r
}

// round spreads the values over the codes, and measures them and their error about their means.
func (c *coder) round(values []float64) (total int, mean float64, r rounding) {
	least, most := values[0], values[0]
	for _, v := range values {
		if v < least {
			least = v
		}
		if v > most {
			most = v
		}
	}
	r.scale = (most - least) / codeSteps
	perUnit := 0.0
	if r.scale > 1e-30 {
		perUnit = 1 / r.scale
	}
	var errors, squaredErrors float64
	squares, codes := 0, c.codes[:len(values)]
	for k, v := range values {
		// The half makes truncation round.
		steps := (v-least)*perUnit + 0.5
		whole := int(steps)
		lost := steps - float64(whole)
		code := whole - codeSteps/2
		codes[k], total, squares = int8(code), total+code, squares+code*code
		errors, squaredErrors = errors+lost, squaredErrors+lost*lost
	}
	n, sum := float64(len(values)), float64(total)
	r.slack = r.scale * math.Sqrt(max(0, squaredErrors-errors*errors/n)+1e-9)
	r.length = r.scale*math.Sqrt(max(0, float64(squares)-sum*sum/n)) + r.slack
	return total, least + r.scale*((sum+errors)/n+codeSteps/2-0.5), r
}
