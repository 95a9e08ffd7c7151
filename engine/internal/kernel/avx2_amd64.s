#include "textflag.h"

#define CLEAR(a, b, c, d) \
	VPXOR a, a, a; \
	VPXOR b, b, b; \
	VPXOR c, c, c; \
	VPXOR d, d, d

// One row's pair of samples times 16 columns, which are in Y12 and Y13.
#define MULTIPLY(offset, low, high) \
	VPBROADCASTD offset(AX), Y14; \
	VPMADDWD     Y12, Y14, Y15; \
	VPADDD       Y15, low, low; \
	VPMADDWD     Y13, Y14, Y14; \
	VPADDD       Y14, high, high

#define SQUARE(sum, offset) \
	VCVTDQ2PS sum, sum; \
	VMULPS    Y12, sum, sum; \
	VMULPS    sum, sum, sum; \
	VCVTPS2DQ sum, sum; \
	VMOVDQU   sum, offset(DI)

// func squaresAVX2(dst *[groupRows]Row, left, right *int16, pairs int, factor float32)
TEXT ·squaresAVX2(SB), NOSPLIT, $0-36
	MOVQ dst+0(FP), DI
	MOVQ right+16(FP), SI
	MOVQ $4, DX

quarter:
	CLEAR(Y0, Y1, Y2, Y3)
	CLEAR(Y4, Y5, Y6, Y7)
	CLEAR(Y8, Y9, Y10, Y11)
	MOVQ left+8(FP), AX
	MOVQ SI, BX
	MOVQ pairs+24(FP), CX
	PCALIGN $32

pair:
	VMOVDQU (BX), Y12
	VMOVDQU 32(BX), Y13
	MULTIPLY(0, Y0, Y1)
	MULTIPLY(4, Y2, Y3)
	MULTIPLY(8, Y4, Y5)
	MULTIPLY(12, Y6, Y7)
	MULTIPLY(16, Y8, Y9)
	MULTIPLY(20, Y10, Y11)
	ADDQ $24, AX
	ADDQ $256, BX
	DECQ CX
	JNZ  pair

	VBROADCASTSS factor+32(FP), Y12
	SQUARE(Y0, 0)
	SQUARE(Y1, 32)
	SQUARE(Y2, 256)
	SQUARE(Y3, 288)
	SQUARE(Y4, 512)
	SQUARE(Y5, 544)
	SQUARE(Y6, 768)
	SQUARE(Y7, 800)
	SQUARE(Y8, 1024)
	SQUARE(Y9, 1056)
	SQUARE(Y10, 1280)
	SQUARE(Y11, 1312)
	ADDQ $64, SI
	ADDQ $64, DI
	DECQ DX
	JNZ  quarter
	VZEROUPPER
	RET

// Applies op to Y0–Y7 and the row whose index is at BX, and moves BX on.
#define APPLY(op) \
	MOVL (BX), AX; \
	SHLQ $8, AX; \
	ADDQ SI, AX; \
	op   (AX), Y0, Y0; \
	op   32(AX), Y1, Y1; \
	op   64(AX), Y2, Y2; \
	op   96(AX), Y3, Y3; \
	op   128(AX), Y4, Y4; \
	op   160(AX), Y5, Y5; \
	op   192(AX), Y6, Y6; \
	op   224(AX), Y7, Y7; \
	ADDQ $4, BX

// Stores eight sums and shifts into AX the bits of those above the cut in Y8.
#define COMPARE(sum, offset) \
	VMOVDQU   sum, offset(DI); \
	VPCMPGTD  Y8, sum, sum; \
	VMOVMSKPS sum, BX; \
	SHLQ      $8, AX; \
	ORQ       BX, AX

// func accumulateAVX2(sum, from *Row, rows []Row, plus, minus []int32, cut int32) uint64
TEXT ·accumulateAVX2(SB), NOSPLIT, $0-104
	MOVQ    from+8(FP), DI
	VMOVDQU (DI), Y0
	VMOVDQU 32(DI), Y1
	VMOVDQU 64(DI), Y2
	VMOVDQU 96(DI), Y3
	VMOVDQU 128(DI), Y4
	VMOVDQU 160(DI), Y5
	VMOVDQU 192(DI), Y6
	VMOVDQU 224(DI), Y7
	MOVQ    rows_base+16(FP), SI
	MOVQ    plus_base+40(FP), BX
	MOVQ    plus_len+48(FP), CX
	TESTQ   CX, CX
	JZ      added

add:
	APPLY(VPADDD)
	DECQ CX
	JNZ  add

added:
	MOVQ  minus_base+64(FP), BX
	MOVQ  minus_len+72(FP), CX
	TESTQ CX, CX
	JZ    subtracted

subtract:
	APPLY(VPSUBD)
	DECQ CX
	JNZ  subtract

subtracted:
	MOVQ         sum+0(FP), DI
	VBROADCASTSS cut+88(FP), Y8
	XORQ         AX, AX
	COMPARE(Y7, 224)
	COMPARE(Y6, 192)
	COMPARE(Y5, 160)
	COMPARE(Y4, 128)
	COMPARE(Y3, 96)
	COMPARE(Y2, 64)
	COMPARE(Y1, 32)
	COMPARE(Y0, 0)
	MOVQ         AX, ret+96(FP)
	VZEROUPPER
	RET

// One column's four elements times the three rows, which are in Y12–Y14.
#define COLUMN(column, a, b, c) \
	VMOVUPD     (column)(AX*1), Y15; \
	VFMADD231PD Y15, Y12, a; \
	VFMADD231PD Y15, Y13, b; \
	VFMADD231PD Y15, Y14, c

// Joins the four lanes of each of a row's four sums, and stores the results.
#define JOIN(a, b, c, d, offset) \
	VHADDPD    b, a, a; \
	VHADDPD    d, c, c; \
	VPERM2F128 $0x20, c, a, b; \
	VPERM2F128 $0x31, c, a, d; \
	VADDPD     d, b, b; \
	VMOVUPD    b, offset(DI)

// func dotsAVX2(dst *[dotRows][dotColumns]float64, a *[dotRows][]float64, b *[dotColumns][]float64, quads int)
TEXT ·dotsAVX2(SB), NOSPLIT, $0-32
	MOVQ a+8(FP), AX
	MOVQ (AX), BX
	MOVQ 24(AX), DX
	MOVQ 48(AX), SI
	MOVQ b+16(FP), AX
	MOVQ (AX), R8
	MOVQ 24(AX), R9
	MOVQ 48(AX), R10
	MOVQ 72(AX), R11
	MOVQ quads+24(FP), CX
	XORQ AX, AX
	CLEAR(Y0, Y1, Y2, Y3)
	CLEAR(Y4, Y5, Y6, Y7)
	CLEAR(Y8, Y9, Y10, Y11)
	PCALIGN $32

quad:
	VMOVUPD (BX)(AX*1), Y12
	VMOVUPD (DX)(AX*1), Y13
	VMOVUPD (SI)(AX*1), Y14
	COLUMN(R8, Y0, Y4, Y8)
	COLUMN(R9, Y1, Y5, Y9)
	COLUMN(R10, Y2, Y6, Y10)
	COLUMN(R11, Y3, Y7, Y11)
	ADDQ $32, AX
	DECQ CX
	JNZ  quad

	MOVQ dst+0(FP), DI
	JOIN(Y0, Y1, Y2, Y3, 0)
	JOIN(Y4, Y5, Y6, Y7, 32)
	JOIN(Y8, Y9, Y10, Y11, 64)
	VZEROUPPER
	RET

// func powersAVX2(m, w []float64) powerSums
TEXT ·powersAVX2(SB), NOSPLIT, $0-80
	MOVQ m_base+0(FP), SI
	MOVQ m_len+8(FP), CX
	MOVQ w_base+24(FP), DX
	XORQ AX, AX
	CLEAR(Y0, Y1, Y2, Y3)
	JMP  more

quad:
	VMOVUPD     (SI)(AX*8), Y4
	VMOVUPD     (DX)(AX*8), Y5
	VMULPD      Y4, Y4, Y6
	VADDPD      Y6, Y0, Y0
	VFMADD231PD Y4, Y6, Y1
	VFMADD231PD Y5, Y4, Y2
	VFMADD231PD Y5, Y6, Y3
	ADDQ        $4, AX

more:
	CMPQ AX, CX
	JLT  quad
	LEAQ ret_squares+48(FP), DI
	JOIN(Y0, Y1, Y2, Y3, 0)
	VZEROUPPER
	RET

// func addFourAVX2(row, from []float64, stride int, factors *[4]float64)
TEXT ·addFourAVX2(SB), NOSPLIT, $0-64
	MOVQ         row_base+0(FP), DI
	MOVQ         row_len+8(FP), CX
	MOVQ         from_base+24(FP), R8
	MOVQ         stride+48(FP), DX
	LEAQ         (R8)(DX*8), R9
	LEAQ         (R9)(DX*8), R10
	LEAQ         (R10)(DX*8), R11
	MOVQ         factors+56(FP), AX
	VBROADCASTSD (AX), Y0
	VBROADCASTSD 8(AX), Y1
	VBROADCASTSD 16(AX), Y2
	VBROADCASTSD 24(AX), Y3
	XORQ         AX, AX
	PCALIGN      $32

quad:
	VMOVUPD     (DI)(AX*8), Y4
	VFMADD231PD (R8)(AX*8), Y0, Y4
	VFMADD231PD (R9)(AX*8), Y1, Y4
	VFMADD231PD (R10)(AX*8), Y2, Y4
	VFMADD231PD (R11)(AX*8), Y3, Y4
	VMOVUPD     Y4, (DI)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         quad
	VZEROUPPER
	RET
