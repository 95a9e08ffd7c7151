package kernel

import "golang.org/x/sys/cpu"

func assemblyRoutines() []routines {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	// Float64 products keep four lanes on every CPU, so that their bits never differ.
	var found []routines
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW {
		if cpu.X86.HasAVX512VNNI {
			found = append(found, routines{"vnni", squaresVNNI, byteSquaresVNNI, accumulateAVX512, dotsAVX2, wideDotsAVX512, powersAVX2, addFourAVX2, exceedingAVX512})
		}
		found = append(found, routines{"avx512", squaresAVX512, nil, accumulateAVX512, dotsAVX2, wideDotsAVX512, powersAVX2, addFourAVX2, exceedingAVX512})
	}
	return append(found, routines{"avx2", squaresAVX2, nil, accumulateAVX2, dotsAVX2, nil, powersAVX2, addFourAVX2, nil})
}

//go:noescape
func squaresAVX2(dst *[groupRows]Row, left, right *int16, pairs int, factor float32)

//go:noescape
func squaresAVX512(dst *[groupRows]Row, left, right *int16, pairs int, factor float32)

//go:noescape
func squaresVNNI(dst *[groupRows]Row, left, right *int16, pairs int, factor float32)

//go:noescape
func byteSquaresVNNI(dst *group, left *uint8, right *int8, quads, ahead int, rows *rowTerms, columns *columnTerms, cut int32)

//go:noescape
func accumulateAVX2(sum, from *Row, rows []Row, plus, minus []int32, cut int32) uint64

//go:noescape
func accumulateAVX512(sum, from *Row, rows []Row, plus, minus []int32, cut int32) uint64

//go:noescape
func dotsAVX2(dst *[dotRows][dotColumns]float64, a *[dotRows][]float64, b *[dotColumns][]float64, quads int)

//go:noescape
func wideDotsAVX512(dst *float64, stride int, a *[wideRows][]float64, b *[wideColumns][]float64, n int)

//go:noescape
func powersAVX2(m, w []float64) powerSums

//go:noescape
func addFourAVX2(row, from []float64, stride int, factors *[4]float64)

//go:noescape
func exceedingAVX512(masks *uint64, rows *Row, count int, cut int32)
