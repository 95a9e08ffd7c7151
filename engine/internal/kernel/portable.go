package kernel

import (
	"math"
	"unsafe"
)

var goRoutines = routines{"go", squaresGo, byteSquaresGo, accumulateGo, dotsGo, nil, powersGo, addFourGo, nil}

func squaresGo(dst *[groupRows]Row, left, right *int16, pairs int, factor float32) {
	rows := unsafe.Slice(left, 2*groupRows*pairs)
	columns := unsafe.Slice(right, 2*TileColumns*pairs)
	for i := range dst {
		var sums Row
		for k := range pairs {
			even, odd := int32(rows[2*(k*groupRows+i)]), int32(rows[2*(k*groupRows+i)+1])
			step := (*[2 * TileColumns]int16)(columns[2*k*TileColumns:])
			for j := range sums {
				sums[j] += even*int32(step[2*j]) + odd*int32(step[2*j+1])
			}
		}
		for j, sum := range sums {
			r := float32(sum) * factor
			dst[i][j] = int32(math.RoundToEven(float64(r * r)))
		}
	}
}

func byteSquaresGo(dst *group, left *uint8, right *int8, quads, _ int, rows *rowTerms, columns *columnTerms, cut int32) {
	rowCodes, columnCodes := unsafe.Slice(left, 4*groupRows*quads), unsafe.Slice(right, 4*TileColumns*quads)
	for i, squares := range dst.rows {
		var sums Row
		for k := range quads {
			four := rowCodes[4*(k*groupRows+i):]
			a, b, c, d := int32(four[0]), int32(four[1]), int32(four[2]), int32(four[3])
			step := (*[4 * TileColumns]int8)(columnCodes[4*k*TileColumns:])
			for j := range sums {
				sums[j] += a*int32(step[4*j]) + b*int32(step[4*j+1]) + c*int32(step[4*j+2]) + d*int32(step[4*j+3])
			}
		}
		dst.above[i] = 0
		for j, sum := range sums {
			r := float32(float64(float32(sum))-float64(rows.means[i])*float64(columns.totals[j])) * rows.factors[i] * columns.scales[j]
			if squares[j] = int32(math.RoundToEven(float64(r * r))); squares[j] > cut {
				dst.above[i] |= 1 << j
			}
		}
	}
}

func accumulateGo(sum, from *Row, rows []Row, plus, minus []int32, cut int32) uint64 {
	total := *from
	for _, i := range plus {
		for j, v := range &rows[i] {
			total[j] += v
		}
	}
	for _, i := range minus {
		for j, v := range &rows[i] {
			total[j] -= v
		}
	}
	*sum = total
	var above uint64
	for j, v := range &total {
		if v > cut {
			above |= 1 << j
		}
	}
	return above
}

func dotsGo(dst *[dotRows][dotColumns]float64, a *[dotRows][]float64, b *[dotColumns][]float64, quads int) {
	for i := range a {
		x := a[i][:4*quads]
		for j := range b {
			y := b[j][:len(x)]
			var s0, s1, s2, s3 float64
			for k := 0; k+3 < len(x); k += 4 {
				s0 = math.FMA(x[k], y[k], s0)
				s1 = math.FMA(x[k+1], y[k+1], s1)
				s2 = math.FMA(x[k+2], y[k+2], s2)
				s3 = math.FMA(x[k+3], y[k+3], s3)
			}
			dst[i][j] = (s0 + s1) + (s2 + s3)
		}
	}
}

func powersGo(m, w []float64) powerSums {
	var s [4]powerSums
	for j, x := range m {
		s[j&3].add(x, w[j])
	}
	join := func(a, b powerSums) powerSums {
		return powerSums{a.squares + b.squares, a.cubes + b.cubes, a.weighted + b.weighted, a.weightedSquares + b.weightedSquares}
	}
	return join(join(s[0], s[1]), join(s[2], s[3]))
}

func addFourGo(row, from []float64, stride int, factors *[4]float64) {
	a, b, c, d := from[:len(row)], from[stride:][:len(row)], from[2*stride:][:len(row)], from[3*stride:][:len(row)]
	fa, fb, fc, fd := factors[0], factors[1], factors[2], factors[3]
	for j, x := range row {
		row[j] = math.FMA(fd, d[j], math.FMA(fc, c[j], math.FMA(fb, b[j], math.FMA(fa, a[j], x))))
	}
}
