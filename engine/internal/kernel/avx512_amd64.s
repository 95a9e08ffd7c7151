#include "go_asm.h"
#include "textflag.h"

// A group of six rows and 64 columns takes Z0–Z23, four registers to a row.
#define EACH_ROW(do) \
	do(0, Z0, Z1, Z2, Z3); \
	do(1, Z4, Z5, Z6, Z7); \
	do(2, Z8, Z9, Z10, Z11); \
	do(3, Z12, Z13, Z14, Z15); \
	do(4, Z16, Z17, Z18, Z19); \
	do(5, Z20, Z21, Z22, Z23)

#define CLEAR(row, a, b, c, d) \
	VPXORD a, a, a; \
	VPXORD b, b, b; \
	VPXORD c, c, c; \
	VPXORD d, d, d

#define LOAD(from, a, b, c, d) \
	VMOVDQU32 (from), a; \
	VMOVDQU32 64(from), b; \
	VMOVDQU32 128(from), c; \
	VMOVDQU32 192(from), d

// One row's pair of samples times the 64 columns, which are in Z24–Z27.
#define MULTIPLY(row, a, b, c, d) \
	VPBROADCASTD (4*row)(AX), Z28; \
	VPMADDWD     Z24, Z28, Z29; \
	VPADDD       Z29, a, a; \
	VPMADDWD     Z25, Z28, Z29; \
	VPADDD       Z29, b, b; \
	VPMADDWD     Z26, Z28, Z29; \
	VPADDD       Z29, c, c; \
	VPMADDWD     Z27, Z28, Z29; \
	VPADDD       Z29, d, d

#define MULTIPLY_VNNI(row, a, b, c, d) \
	VPBROADCASTD (4*row)(AX), Z28; \
	VPDPWSSD     Z24, Z28, a; \
	VPDPWSSD     Z25, Z28, b; \
	VPDPWSSD     Z26, Z28, c; \
	VPDPWSSD     Z27, Z28, d

#define SQUARE(sum, offset) \
	VCVTDQ2PS sum, sum; \
	VMULPS    Z31, sum, sum; \
	VMULPS    sum, sum, sum; \
	VCVTPS2DQ sum, sum; \
	VMOVDQU32 sum, (offset)(DI)

#define SQUARE_ROW(row, a, b, c, d) \
	SQUARE(a, 256*row); \
	SQUARE(b, 256*row+64); \
	SQUARE(c, 256*row+128); \
	SQUARE(d, 256*row+192)

// The body of both squares routines: dst in DI, left in AX, right in BX, pairs in CX, factor in Z31.
#define SQUARES(multiply) \
	EACH_ROW(CLEAR); \
pair: \
	LOAD(BX, Z24, Z25, Z26, Z27); \
	EACH_ROW(multiply); \
	ADDQ $24, AX; \
	ADDQ $256, BX; \
	DECQ CX; \
	JNZ  pair; \
	EACH_ROW(SQUARE_ROW); \
	VZEROUPPER

// One row's four samples times the 64 columns, which are in Z24–Z27.
#define MULTIPLY_BYTES(row, a, b, c, d) \
	VPBROADCASTD (4*row)(AX), Z28; \
	VPDPBUSD     Z24, Z28, a; \
	VPDPBUSD     Z25, Z28, b; \
	VPDPBUSD     Z26, Z28, c; \
	VPDPBUSD     Z27, Z28, d

// Centres, scales and squares 16 sums, with the row's mean in Z28, its factor in Z29 and the cut in Z31.
#define SQUARE_BYTES(row, quarter, sum, scales) \
	VCVTDQ2PS    sum, sum; \
	VFNMADD231PS (columnTerms_totals+64*quarter)(R9), Z28, sum; \
	VMULPS       Z29, sum, sum; \
	VMULPS       scales, sum, sum; \
	VMULPS       sum, sum, sum; \
	VCVTPS2DQ    sum, sum; \
	VMOVDQU32    sum, (64*quarter)(SI); \
	VPCMPGTD     Z31, sum, K1; \
	KMOVW        K1, (group_above+8*row+2*quarter)(DI)

#define SQUARE_BYTES_ROW(row, a, b, c, d) \
	MOVQ         (group_rows+8*row)(DI), SI; \
	VBROADCASTSS (rowTerms_means+4*row)(R8), Z28; \
	VBROADCASTSS (rowTerms_factors+4*row)(R8), Z29; \
	SQUARE_BYTES(row, 0, a, Z24); \
	SQUARE_BYTES(row, 1, b, Z25); \
	SQUARE_BYTES(row, 2, c, Z26); \
	SQUARE_BYTES(row, 3, d, Z27)

// Applies op to Z0–Z3 and the row whose index is at BX, and moves BX on.
#define APPLY(op) \
	MOVL (BX), AX; \
	SHLQ $8, AX; \
	ADDQ SI, AX; \
	op   (AX), Z0, Z0; \
	op   64(AX), Z1, Z1; \
	op   128(AX), Z2, Z2; \
	op   192(AX), Z3, Z3; \
	ADDQ $4, BX

// Stores 16 sums and shifts into AX the bits of those above the cut in Z4.
#define COMPARE(sum, offset) \
	VMOVDQU32 sum, offset(DI); \
	VPCMPGTD  Z4, sum, K1; \
	KMOVW     K1, BX; \
	SHLQ      $16, AX; \
	ORQ       BX, AX

// func squaresAVX512(dst *[groupRows]Row, left, right *int16, pairs int, factor float32)
TEXT ·squaresAVX512(SB), NOSPLIT, $0-36
	MOVQ         dst+0(FP), DI
	MOVQ         left+8(FP), AX
	MOVQ         right+16(FP), BX
	MOVQ         pairs+24(FP), CX
	VBROADCASTSS factor+32(FP), Z31
	SQUARES(MULTIPLY)
	RET

// func squaresVNNI(dst *[groupRows]Row, left, right *int16, pairs int, factor float32)
TEXT ·squaresVNNI(SB), NOSPLIT, $0-36
	MOVQ         dst+0(FP), DI
	MOVQ         left+8(FP), AX
	MOVQ         right+16(FP), BX
	MOVQ         pairs+24(FP), CX
	VBROADCASTSS factor+32(FP), Z31
	SQUARES(MULTIPLY_VNNI)
	RET

// func byteSquaresVNNI(dst *group, left *uint8, right *int8, quads, ahead int, rows *rowTerms, columns *columnTerms, cut int32)
TEXT ·byteSquaresVNNI(SB), NOSPLIT, $0-60
	MOVQ         dst+0(FP), DI
	MOVQ         left+8(FP), AX
	MOVQ         right+16(FP), BX
	MOVQ         quads+24(FP), CX
	MOVQ         rows+40(FP), R8
	MOVQ         columns+48(FP), R9
	VBROADCASTSS cut+56(FP), Z31
	MOVQ         ahead+32(FP), R10
	ADDQ         BX, R10
	EACH_ROW(CLEAR)
	PCALIGN      $64

quad:
	LOAD(BX, Z24, Z25, Z26, Z27)
	EACH_ROW(MULTIPLY_BYTES)
	PREFETCHT1 (R10)
	ADDQ $32, R10
	ADDQ $24, AX
	ADDQ $256, BX
	DECQ CX
	JNZ  quad

	LOAD(R9, Z24, Z25, Z26, Z27)
	EACH_ROW(SQUARE_BYTES_ROW)
	VZEROUPPER
	RET

// func accumulateAVX512(sum, from *Row, rows []Row, plus, minus []int32, cut int32) uint64
TEXT ·accumulateAVX512(SB), NOSPLIT, $0-104
	MOVQ  from+8(FP), DI
	LOAD(DI, Z0, Z1, Z2, Z3)
	MOVQ  rows_base+16(FP), SI
	MOVQ  plus_base+40(FP), BX
	MOVQ  plus_len+48(FP), CX
	TESTQ CX, CX
	JZ    added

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
	VBROADCASTSS cut+88(FP), Z4
	XORQ         AX, AX
	COMPARE(Z3, 192)
	COMPARE(Z2, 128)
	COMPARE(Z1, 64)
	COMPARE(Z0, 0)
	MOVQ         AX, ret+96(FP)
	VZEROUPPER
	RET

// Four elements of a row, twice over, times those of the four pairs of columns in Z24–Z27.
#define DOT_ROW(pointer, a, b, c, d) \
	VBROADCASTF64X4 (pointer)(AX*1), Z28; \
	VFMADD231PD     Z24, Z28, a; \
	VFMADD231PD     Z25, Z28, b; \
	VFMADD231PD     Z26, Z28, c; \
	VFMADD231PD     Z27, Z28, d

// Loads four elements each of a column and the one four on, whose slices are at BX.
#define COLUMN_PAIR(column, half, whole) \
	MOVQ         (24*column)(BX), SI; \
	MOVQ         (24*column+96)(BX), DX; \
	VMOVUPD      (SI)(AX*1), half; \
	VINSERTF64X4 $1, (DX)(AX*1), whole, whole

// Joins the lanes of a row's eight sums as (s₀+s₁)+(s₂+s₃). Z30 and Z31 pick the halves.
#define JOIN_ROW(row, a, b, c, d) \
	VUNPCKLPD  b, a, Z24; \
	VUNPCKHPD  b, a, a; \
	VADDPD     a, Z24, a; \
	VUNPCKLPD  d, c, Z25; \
	VUNPCKHPD  d, c, c; \
	VADDPD     c, Z25, c; \
	VMOVAPD    a, b; \
	VPERMT2PD  c, Z30, a; \
	VPERMT2PD  c, Z31, b; \
	VADDPD     b, a, a

// Copies a column's element to the stack.
#define SPILL(column) \
	MOVQ (24*column)(BX), SI; \
	MOVQ (SI)(AX*1), SI; \
	MOVQ SI, (8*column)(SP)

#define STORE_ROW(row, a, b, c, d) \
	VMOVUPD a, (DI); \
	ADDQ    DX, DI

DATA halves<>+0(SB)/8, $0x0d0c050409080100
DATA halves<>+8(SB)/8, $0x0f0e07060b0a0302
GLOBL halves<>(SB), RODATA|NOPTR, $16

// func wideDotsAVX512(dst *float64, stride int, a *[wideRows][]float64, b *[wideColumns][]float64, n int)
TEXT ·wideDotsAVX512(SB), NOSPLIT, $64-40
	MOVQ a+16(FP), AX
	MOVQ (AX), R8
	MOVQ 24(AX), R9
	MOVQ 48(AX), R10
	MOVQ 72(AX), R11
	MOVQ 96(AX), R12
	MOVQ 120(AX), R13
	MOVQ b+24(FP), BX
	MOVQ n+32(FP), CX
	SHRQ $2, CX
	XORQ AX, AX
	EACH_ROW(CLEAR)
	PCALIGN $64

quad:
	COLUMN_PAIR(0, Y24, Z24)
	COLUMN_PAIR(1, Y25, Z25)
	COLUMN_PAIR(2, Y26, Z26)
	COLUMN_PAIR(3, Y27, Z27)
	DOT_ROW(R8, Z0, Z1, Z2, Z3)
	DOT_ROW(R9, Z4, Z5, Z6, Z7)
	DOT_ROW(R10, Z8, Z9, Z10, Z11)
	DOT_ROW(R11, Z12, Z13, Z14, Z15)
	DOT_ROW(R12, Z16, Z17, Z18, Z19)
	DOT_ROW(R13, Z20, Z21, Z22, Z23)
	ADDQ $32, AX
	DECQ CX
	JNZ  quad

	VPMOVZXBQ halves<>+0(SB), Z30
	VPMOVZXBQ halves<>+8(SB), Z31
	EACH_ROW(JOIN_ROW)
	MOVQ      n+32(FP), CX
	ANDQ      $3, CX
	JZ        store

last:
	SPILL(0)
	SPILL(1)
	SPILL(2)
	SPILL(3)
	SPILL(4)
	SPILL(5)
	SPILL(6)
	SPILL(7)
	VMOVUPD          (SP), Z24
	VFMADD231PD.BCST (R8)(AX*1), Z24, Z0
	VFMADD231PD.BCST (R9)(AX*1), Z24, Z4
	VFMADD231PD.BCST (R10)(AX*1), Z24, Z8
	VFMADD231PD.BCST (R11)(AX*1), Z24, Z12
	VFMADD231PD.BCST (R12)(AX*1), Z24, Z16
	VFMADD231PD.BCST (R13)(AX*1), Z24, Z20
	ADDQ             $8, AX
	DECQ             CX
	JNZ              last

store:
	MOVQ dst+0(FP), DI
	MOVQ stride+8(FP), DX
	SHLQ $3, DX
	EACH_ROW(STORE_ROW)
	VZEROUPPER
	RET
