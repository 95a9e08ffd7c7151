package packed

import "golang.org/x/sys/cpu"

func lookUpBytes(dst []float64, from []byte, levels *[4]float64) {
	if !cpu.X86.HasAVX2 || len(from) == 0 {
		lookUpBytesGo(dst, from, levels)
		return
	}
	lookUpBytesAVX2(&dst[:4*len(from)][0], from, levels, &halfOrders)
}

// halfOrders has, for each byte, the 32-bit halves of the levels that its four codes pick.
var halfOrders = func() (orders [256][8]uint32) {
	for b := range orders {
		for half := range orders[b] {
			orders[b][half] = uint32(b>>(half&^1)&3*2 + half&1)
		}
	}
	return orders
}()

//go:noescape
func lookUpBytesAVX2(dst *float64, from []byte, levels *[4]float64, orders *[256][8]uint32)
