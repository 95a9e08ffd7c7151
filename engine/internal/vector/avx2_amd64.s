#include "textflag.h"

// func dotQuadsAVX2(a, b []float64) (s0, s1, s2, s3 float64)
TEXT ·dotQuadsAVX2(SB), NOSPLIT, $0-80
	MOVQ   a_base+0(FP), SI
	MOVQ   a_len+8(FP), CX
	MOVQ   b_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	XORQ   AX, AX
	JMP    test

quad:
	VMOVUPD (SI)(AX*8), Y1
	VMULPD  (DI)(AX*8), Y1, Y1
	VADDPD  Y1, Y0, Y0
	ADDQ    $4, AX

test:
	CMPQ         AX, CX
	JLT          quad
	VEXTRACTF128 $1, Y0, X1
	VZEROUPPER
	MOVSD        X0, s0+48(FP)
	UNPCKHPD     X0, X0
	MOVSD        X0, s1+56(FP)
	MOVSD        X1, s2+64(FP)
	UNPCKHPD     X1, X1
	MOVSD        X1, s3+72(FP)
	RET

// func addScaledQuadsAVX2(v []float64, weight float64, from []float64)
TEXT ·addScaledQuadsAVX2(SB), NOSPLIT, $0-56
	MOVQ         v_base+0(FP), DI
	MOVQ         v_len+8(FP), CX
	VBROADCASTSD weight+24(FP), Y0
	MOVQ         from_base+32(FP), SI
	XORQ         AX, AX
	JMP          test

quad:
	VMULPD  (SI)(AX*8), Y0, Y1
	VADDPD  (DI)(AX*8), Y1, Y1
	VMOVUPD Y1, (DI)(AX*8)
	ADDQ    $4, AX

test:
	CMPQ AX, CX
	JLT  quad
	VZEROUPPER
	RET

// func scaleQuadsAVX2(v []float64, factor float64)
TEXT ·scaleQuadsAVX2(SB), NOSPLIT, $0-32
	MOVQ         v_base+0(FP), DI
	MOVQ         v_len+8(FP), CX
	VBROADCASTSD factor+24(FP), Y0
	XORQ         AX, AX
	JMP          test

quad:
	VMULPD  (DI)(AX*8), Y0, Y1
	VMOVUPD Y1, (DI)(AX*8)
	ADDQ    $4, AX

test:
	CMPQ AX, CX
	JLT  quad
	VZEROUPPER
	RET
