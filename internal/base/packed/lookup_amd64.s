#include "textflag.h"

// func lookUpBytesAVX2(dst *float64, from []byte, levels *[4]float64, orders *[256][8]uint32)
TEXT ·lookUpBytesAVX2(SB), NOSPLIT, $0-48
	MOVQ    dst+0(FP), DI
	MOVQ    from_base+8(FP), SI
	MOVQ    from_len+16(FP), CX
	MOVQ    levels+32(FP), AX
	MOVQ    orders+40(FP), BX
	VMOVUPS (AX), Y0
	PCALIGN $32

next:
	MOVBQZX (SI), AX
	SHLQ    $5, AX
	VMOVDQU (BX)(AX*1), Y1
	VPERMPS Y0, Y1, Y1
	VMOVUPS Y1, (DI)
	INCQ    SI
	ADDQ    $32, DI
	DECQ    CX
	JNZ     next
	VZEROUPPER
	RET
