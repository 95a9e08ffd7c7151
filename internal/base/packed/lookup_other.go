//go:build !amd64

package packed

func lookUpBytes(dst []float64, from []byte, levels *[4]float64) { lookUpBytesGo(dst, from, levels) }
