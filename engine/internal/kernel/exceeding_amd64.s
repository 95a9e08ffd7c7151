#include "textflag.h"

// func exceedingAVX512(masks *uint64, rows *Row, count int, cut int32)
TEXT ·exceedingAVX512(SB), NOSPLIT, $0-28
	MOVQ         masks+0(FP), DI
	MOVQ         rows+8(FP), SI
	MOVQ         count+16(FP), CX
	MOVL         cut+24(FP), AX
	VPBROADCASTD AX, Z0

row:
	// Predicate 1 is "less than": the cut is less than the square.
	VPCMPD   $1, (SI), Z0, K1
	VPCMPD   $1, 64(SI), Z0, K2
	VPCMPD   $1, 128(SI), Z0, K3
	VPCMPD   $1, 192(SI), Z0, K4
	KUNPCKWD K1, K2, K1
	KUNPCKWD K3, K4, K3
	KUNPCKDQ K1, K3, K1
	KMOVQ    K1, (DI)
	ADDQ     $256, SI
	ADDQ     $8, DI
	DECQ     CX
	JNZ      row
	VZEROUPPER
	RET
