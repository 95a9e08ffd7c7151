#include "textflag.h"

// A Row is 512 bytes, and a Gaussians 96. See lanes.go for the twins.

DATA softmaxConstants<>+0(SB)/8, $-60.0              // LeastLog
DATA softmaxConstants<>+8(SB)/8, $1.4426950408889634 // log₂ e
DATA softmaxConstants<>+16(SB)/8, $6755399441055744.0 // rounder64
DATA softmaxConstants<>+24(SB)/8, $0.6931471805599453 // ln 2
GLOBL softmaxConstants<>(SB), RODATA|NOPTR, $32

DATA weighConstants<>+0(SB)/4, $60.0       // −LeastPower
DATA weighConstants<>+4(SB)/4, $12582912.0 // rounder32
GLOBL weighConstants<>(SB), RODATA|NOPTR, $8

#define EACH_OF_EIGHT(do) \
	do(0, Y0); do(32, Y1); do(64, Y2); do(96, Y3); \
	do(128, Y4); do(160, Y5); do(192, Y6); do(224, Y7)

#define LOAD(at, sum) VMOVUPD at(DI), sum
#define STORE(at, sum) VMOVUPD sum, at(DI)
#define ADD_PRODUCT(at, sum) VMULPD at(AX), Y8, Y9; VADDPD Y9, sum, sum

// func combineAVX2(sum *Row, weights []float64, rows []Row)
TEXT ·combineAVX2(SB), NOSPLIT, $0-56
	MOVQ sum+0(FP), DI
	MOVQ weights_base+8(FP), BX
	MOVQ rows_base+32(FP), SI
	MOVQ $2, R8

half:
	EACH_OF_EIGHT(LOAD)
	MOVQ SI, AX
	XORQ CX, CX

row:
	VBROADCASTSD (BX)(CX*8), Y8
	EACH_OF_EIGHT(ADD_PRODUCT)
	ADDQ $512, AX
	INCQ CX
	CMPQ CX, rows_len+40(FP)
	JLT  row
	EACH_OF_EIGHT(STORE)
	ADDQ $256, DI
	ADDQ $256, SI
	DECQ R8
	JNZ  half
	VZEROUPPER
	RET

#define STORE_PRODUCT(at, product) \
	VMOVUPD at(SI), product; VMULPD at(BX)(AX*1), product, product; STORE(at, product)

// func multiplyAVX2(products, rows []Row, by *Row)
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-56
	MOVQ products_base+0(FP), DI
	MOVQ rows_base+24(FP), SI
	MOVQ rows_len+32(FP), CX
	MOVQ by+48(FP), BX
	ADDQ CX, CX
	XORQ AX, AX

half:
	EACH_OF_EIGHT(STORE_PRODUCT)
	ADDQ $256, DI
	ADDQ $256, SI
	XORQ $256, AX
	DECQ CX
	JNZ  half
	VZEROUPPER
	RET

#define EXP_TERM(at) VMULPD Y5, Y6, Y6; VBROADCASTSD ·expSeries+at(SB), Y7; VADDPD Y7, Y6, Y6

// func softmaxAVX2(scores []Row, totals, means *Row)
TEXT ·softmaxAVX2(SB), NOSPLIT, $0-40
	MOVQ scores_base+0(FP), SI
	MOVQ scores_len+8(FP), CX
	MOVQ totals+24(FP), R8
	MOVQ means+32(FP), R9
	SHLQ $9, CX
	VBROADCASTSD softmaxConstants<>+0(SB), Y12
	VBROADCASTSD softmaxConstants<>+8(SB), Y13
	VBROADCASTSD softmaxConstants<>+16(SB), Y14
	VBROADCASTSD softmaxConstants<>+24(SB), Y11
	VBROADCASTSD ·expSeries+56(SB), Y10 // 1
	XORQ BX, BX

fourCells:
	VMOVUPD (SI)(BX*1), Y0 // best
	MOVQ    BX, AX

findBest:
	VMAXPD (SI)(AX*1), Y0, Y0
	ADDQ   $512, AX
	CMPQ   AX, CX
	JLT    findBest
	VXORPD Y1, Y1, Y1 // total
	VXORPD Y2, Y2, Y2 // sum
	MOVQ   BX, AX

exponentiate:
	VMOVUPD (SI)(AX*1), Y3
	VSUBPD  Y0, Y3, Y3
	VMAXPD  Y12, Y3, Y3 // x
	VMULPD  Y13, Y3, Y4
	VADDPD  Y14, Y4, Y4 // rounded
	VSUBPD  Y14, Y4, Y5
	VMULPD  Y11, Y5, Y5
	VSUBPD  Y5, Y3, Y5  // x, reduced
	VBROADCASTSD ·expSeries+0(SB), Y6
	EXP_TERM(8)
	EXP_TERM(16)
	EXP_TERM(24)
	EXP_TERM(32)
	EXP_TERM(40)
	EXP_TERM(48)
	EXP_TERM(56)
	VPSLLQ  $52, Y4, Y4
	VPADDQ  Y4, Y6, Y6  // p
	VMOVUPD Y6, (SI)(AX*1)
	VADDPD  Y6, Y1, Y1
	VMULPD  Y3, Y6, Y6
	VADDPD  Y6, Y2, Y2
	ADDQ    $512, AX
	CMPQ    AX, CX
	JLT     exponentiate
	VDIVPD  Y1, Y10, Y0 // scale
	VMULPD  Y0, Y2, Y2
	VMOVUPD Y1, (R8)(BX*1)
	VMOVUPD Y2, (R9)(BX*1)
	MOVQ    BX, AX

normalise:
	VMULPD  (SI)(AX*1), Y0, Y3
	VMOVUPD Y3, (SI)(AX*1)
	ADDQ    $512, AX
	CMPQ    AX, CX
	JLT     normalise
	ADDQ    $32, BX
	CMPQ    BX, $512
	JLT     fourCells
	VZEROUPPER
	RET

#define EXP2_TERM(c) VMULPS Y2, Y4, Y4; VADDPS c, Y4, Y4

// func weighAVX2(running []Eight, gaussians []Gaussians, weights []float32, y float32)
TEXT ·weighAVX2(SB), NOSPLIT, $0-76
	MOVQ running_base+0(FP), DI
	MOVQ gaussians_base+24(FP), SI
	MOVQ gaussians_len+32(FP), CX
	MOVQ weights_base+48(FP), BX
	VBROADCASTSS y+72(FP), Y1
	VBROADCASTSS weighConstants<>+0(SB), Y6
	VBROADCASTSS weighConstants<>+4(SB), Y7
	VBROADCASTSS ·exp2Series+0(SB), Y8
	VBROADCASTSS ·exp2Series+4(SB), Y9
	VBROADCASTSS ·exp2Series+8(SB), Y10
	VBROADCASTSS ·exp2Series+12(SB), Y11
	VBROADCASTSS ·exp2Series+16(SB), Y12
	VBROADCASTSS ·exp2Series+20(SB), Y13
	VXORPS Y0, Y0, Y0 // sum

gaussians:
	VSUBPS  (SI), Y1, Y2
	VMULPS  Y2, Y2, Y2
	VMULPS  32(SI), Y2, Y2
	VMINPS  Y6, Y2, Y2 // t
	VADDPS  Y7, Y2, Y3 // rounded
	VSUBPS  Y7, Y3, Y4
	VSUBPS  Y2, Y4, Y2 // x
	VMOVAPS Y8, Y4
	EXP2_TERM(Y9)
	EXP2_TERM(Y10)
	EXP2_TERM(Y11)
	EXP2_TERM(Y12)
	EXP2_TERM(Y13)
	VPSLLD  $23, Y3, Y3
	VPSUBD  Y3, Y4, Y4
	VBROADCASTSS (BX), Y5
	VMULPS  64(SI), Y5, Y5
	VMULPS  Y4, Y5, Y5
	VADDPS  Y5, Y0, Y0
	VMOVUPS Y0, (DI)
	ADDQ    $96, SI
	ADDQ    $32, DI
	ADDQ    $4, BX
	DECQ    CX
	JNZ     gaussians
	VZEROUPPER
	RET

// func addThenDotAVX2(v []float64, factor float64, added, next []float64) float64
// The sum keeps the order of gonum's Dot: four lanes, with the last few terms in the first.
TEXT ·addThenDotAVX2(SB), NOSPLIT, $0-88
	MOVQ v_base+0(FP), DI
	MOVQ v_len+8(FP), CX
	MOVQ added_base+32(FP), SI
	MOVQ next_base+56(FP), DX
	VBROADCASTSD factor+24(FP), Y1
	VXORPD Y0, Y0, Y0
	MOVQ CX, BX
	ANDQ $-4, BX
	XORQ AX, AX
	JMP  moreQuads
	PCALIGN $32

quad:
	PREFETCHT0 4096(DX)(AX*8) // next usually comes from main memory
	VMULPD  (SI)(AX*8), Y1, Y2
	VADDPD  (DI)(AX*8), Y2, Y2
	VMOVUPD Y2, (DI)(AX*8)
	VMULPD  (DX)(AX*8), Y2, Y2
	VADDPD  Y2, Y0, Y0
	ADDQ    $4, AX

moreQuads:
	CMPQ AX, BX
	JLT  quad
	VEXTRACTF128 $1, Y0, X3
	JMP  moreSingles

single:
	VMULSD (SI)(AX*8), X1, X2
	VADDSD (DI)(AX*8), X2, X2
	VMOVSD X2, (DI)(AX*8)
	VMULSD (DX)(AX*8), X2, X2
	VADDSD X2, X0, X0
	INCQ   AX

moreSingles:
	CMPQ    AX, CX
	JLT     single
	VADDPD  X3, X0, X0
	VHADDPD X0, X0, X0
	VMOVSD  X0, ret+80(FP)
	VZEROUPPER
	RET

// func sparseDotsAVX2(dst *[EntryRows]float64, entries []Entries, v []float64)
TEXT ·sparseDotsAVX2(SB), NOSPLIT, $0-56
	MOVQ entries_base+8(FP), SI
	MOVQ entries_len+16(FP), CX
	MOVQ v_base+32(FP), DX
	VXORPD X0, X0, X0
	VXORPD X1, X1, X1
	JMP  moreEntries
	PCALIGN $32

entry:
	PREFETCHT0 3072(SI)
	MOVL    32(SI), AX
	MOVL    36(SI), BX
	MOVL    40(SI), R8
	MOVL    44(SI), R9
	VMOVSD  (DX)(AX*8), X2
	VMOVSD  (DX)(R8*8), X3
	VMOVHPD (DX)(BX*8), X2, X2
	VMOVHPD (DX)(R9*8), X3, X3
	VMULPD  (SI), X2, X2
	VMULPD  16(SI), X3, X3
	VADDPD  X2, X0, X0
	VADDPD  X3, X1, X1
	ADDQ    $48, SI

moreEntries:
	DECQ    CX
	JGE     entry
	MOVQ    dst+0(FP), DI
	VMOVUPD X0, (DI)
	VMOVUPD X1, 16(DI)
	RET
