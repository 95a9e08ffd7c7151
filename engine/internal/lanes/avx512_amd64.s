#include "go_asm.h"
#include "textflag.h"

// See rows.go and screens.go for the twins.

#define EACH_PART(do) \
	do(0, Z0); do(64, Z1); do(128, Z2); do(192, Z3); \
	do(256, Z4); do(320, Z5); do(384, Z6); do(448, Z7)

// K1 takes the next eight bits of R12, which has one for each number of dst.
#define NEXT_MASK KMOVW R12, K1; RORQ $8, R12
#define LOAD_PART(at, sum) NEXT_MASK; VMOVUPD.Z at(DI), K1, sum
#define STORE_PART(at, sum) NEXT_MASK; VMOVUPD sum, K1, at(DI)

// Rows are too far apart for the processor to foresee. AddRows fetches the row at DX, which comes a few later,
// and FuseRows the next part of this one.
#define ADD_PART(at, sum) PREFETCHT0 at(DX)(R8*8); NEXT_MASK; VMULPD.Z at(AX), Z8, K1, Z9; VADDPD Z9, sum, sum
#define FUSE_PART(at, sum) PREFETCHT1 (at+512)(AX); NEXT_MASK; VFMADD231PD at(AX), Z8, K1, sum

// SUM_ROWS takes dst at DI and its length in CX, rows at SI, from in R8, R10 indices at R9, and weights at BX.
#define SUM_ROWS(part) \
	NEGQ CX; \
	MOVQ $-1, R12; \
	SHRQ CX, R12; \
	EACH_PART(LOAD_PART); \
	XORQ CX, CX; \
row: \
	MOVLQSX (R9)(CX*4), AX; \
	LEAQ    (AX)(AX*2), AX; \
	MOVQ    (SI)(AX*8), AX; \
	LEAQ    (AX)(R8*8), AX; \
	LEAQ    6(CX), DX; \
	CMPQ    DX, R10; \
	CMOVQGE CX, DX; \
	MOVLQSX (R9)(DX*4), DX; \
	LEAQ    (DX)(DX*2), DX; \
	MOVQ    (SI)(DX*8), DX; \
	VBROADCASTSD (BX)(CX*8), Z8; \
	EACH_PART(part); \
	INCQ CX; \
	CMPQ CX, R10; \
	JLT  row; \
	EACH_PART(STORE_PART); \
	VZEROUPPER

// func addRowsAVX512(dst []float64, rows [][]float64, from int, indices []int32, weights []float64)
TEXT ·addRowsAVX512(SB), NOSPLIT, $0-104
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ rows_base+24(FP), SI
	MOVQ from+48(FP), R8
	MOVQ indices_base+56(FP), R9
	MOVQ indices_len+64(FP), R10
	MOVQ weights_base+80(FP), BX
	SUM_ROWS(ADD_PART)
	RET

// func fuseRowsAVX512(dst []float64, rows [][]float64, from int, indices []int32, weights []float64)
TEXT ·fuseRowsAVX512(SB), NOSPLIT, $0-104
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ rows_base+24(FP), SI
	MOVQ from+48(FP), R8
	MOVQ indices_base+56(FP), R9
	MOVQ indices_len+64(FP), R10
	MOVQ weights_base+80(FP), BX
	SUM_ROWS(FUSE_PART)
	RET

// Each centre of a group has the scores of a tile's points in two registers.
#define EACH_CENTRE(do) \
	do(0, Z0, Z1); do(4, Z2, Z3); do(8, Z4, Z5); do(12, Z6, Z7); \
	do(16, Z8, Z9); do(20, Z10, Z11); do(24, Z12, Z13); do(28, Z14, Z16)

#define BIAS(at, low, high) VPBROADCASTD at(BX), low; VMOVDQA32 low, high
#define MULTIPLY(at, low, high) VPBROADCASTD at(DX), Z19; VPDPWSSD Z19, Z17, low; VPDPWSSD Z19, Z18, high

// SCORE takes the tile at SI, of R8 pairs, the group at DX, which it passes over, and the biases at BX.
#define SCORE(pair) \
	EACH_CENTRE(BIAS); \
	MOVQ SI, AX; \
	MOVQ R8, CX; \
	PCALIGN $32; \
pair: \
	PREFETCHT0 4096(AX); \
	PREFETCHT0 4160(AX); \
	VMOVDQU32 (AX), Z17; \
	VMOVDQU32 64(AX), Z18; \
	EACH_CENTRE(MULTIPLY); \
	ADDQ $128, AX; \
	ADDQ $32, DX; \
	DECQ CX; \
	JNZ  pair

#define RANK_HALF(score, best, second, centre) \
	VPCMPGTD best, score, K1; \
	VPMINSD  best, score, Z19; \
	VPMAXSD  score, best, best; \
	VPMAXSD  Z19, second, second; \
	VMOVDQA32 Z26, K1, centre

#define RANK(at, low, high) \
	RANK_HALF(low, Z20, Z22, Z24); RANK_HALF(high, Z21, Z23, Z25); VPADDD Z27, Z26, Z26

// func topTwoVNNI(dst *Ranking, tile []PointPairs, centres []CentrePairs, biases []Biases)
TEXT ·topTwoVNNI(SB), NOSPLIT, $0-80
	MOVQ tile_base+8(FP), SI
	MOVQ tile_len+16(FP), R8
	MOVQ centres_base+32(FP), DX
	MOVQ biases_base+56(FP), BX
	MOVQ biases_len+64(FP), R9
	MOVL $1, AX
	VPBROADCASTD AX, Z27
	VPSLLD    $31, Z27, Z20 // best
	VMOVDQA32 Z20, Z21
	VMOVDQA32 Z20, Z22      // second
	VMOVDQA32 Z20, Z23
	VPXORD    Z24, Z24, Z24 // centre
	VPXORD    Z25, Z25, Z25
	VPXORD    Z26, Z26, Z26 // the number of the next centre

group:
	SCORE(pair)
	EACH_CENTRE(RANK)
	ADDQ $32, BX
	DECQ R9
	JNZ  group
	MOVQ dst+0(FP), DI
	VMOVDQU32 Z20, (DI)
	VMOVDQU32 Z21, 64(DI)
	VMOVDQU32 Z22, 128(DI)
	VMOVDQU32 Z23, 192(DI)
	VMOVDQU32 Z24, 256(DI)
	VMOVDQU32 Z25, 320(DI)
	VZEROUPPER
	RET

#define SURPASS_HALF(at, score, floor) \
	VPCMPGTD  floor, score, K1; \
	KMOVW     K1, at(DI); \
	VPSUBD    floor, score, score; \
	VCVTDQ2PS score, score; \
	VADDPS    score, Z22, K1, Z22

#define SURPASS(at, low, high) \
	VMOVUPS (at*16)(R9), Z22; \
	SURPASS_HALF(at, low, Z20); SURPASS_HALF((at+2), high, Z21); \
	VMOVUPS Z22, (at*16)(R9)

// func surpassVNNI(above *[GroupCentres]uint32, excess *Excess, tile []PointPairs, group []CentrePairs, biases *Biases, floors *PerPoint)
TEXT ·surpassVNNI(SB), NOSPLIT, $0-80
	MOVQ above+0(FP), DI
	MOVQ excess+8(FP), R9
	MOVQ tile_base+16(FP), SI
	MOVQ tile_len+24(FP), R8
	MOVQ group_base+40(FP), DX
	MOVQ biases+64(FP), BX
	MOVQ floors+72(FP), AX
	VMOVDQU32 (AX), Z20
	VMOVDQU32 64(AX), Z21
	SCORE(pair)
	EACH_CENTRE(SURPASS)
	VZEROUPPER
	RET

#define EACH_SIXTEEN(do) do(0, Z0); do(64, Z1); do(128, Z2); do(192, Z3); do(256, Z4); do(320, Z5)
#define LOAD_SCORES(at, sum) VMOVUPS at(AX)(R13*1), sum
#define STORE_SCORES(at, sum) VMOVUPS sum, at(DI)(R13*1)
#define EARN(at, sum) VMULPS at(DX)(AX*1), Z8, Z9; VADDPS Z9, sum, sum

// func contestsAVX512(t *ScoreTable, neighbours []int32, weights []float64, current int, slack float32) int
TEXT ·contestsAVX512(SB), NOSPLIT, $0-80
	MOVQ t+0(FP), R12
	MOVQ neighbours_base+8(FP), SI
	MOVQ neighbours_len+16(FP), R8
	MOVQ weights_base+32(FP), BX
	MOVQ ScoreTable_Opposite(R12), R9
	MOVQ ScoreTable_Scores(R12), DI
	MOVQ ScoreTable_PerWeight(R12), DX
	MOVQ (ScoreTable_PerNode+8)(R12), R10
	SHLQ $2, R10 // the bytes of a row
	MOVL $0x7fffffff, AX
	VPBROADCASTD AX, Z10
	XORQ R13, R13

groups:
	MOVQ ScoreTable_PerNode(R12), AX
	EACH_SIXTEEN(LOAD_SCORES)
	XORQ CX, CX
	PCALIGN $32

edge:
	PREFETCHT0 1024(SI)(CX*4)
	PREFETCHT0 2048(BX)(CX*8)
	MOVL  (SI)(CX*4), AX
	MOVL  (R9)(AX*4), AX
	IMULQ R10, AX
	VCVTSD2SS    (BX)(CX*8), X10, X8
	VBROADCASTSS X8, Z8
	VPANDD       Z10, Z8, Z8
	EACH_SIXTEEN(EARN)
	INCQ CX
	CMPQ CX, R8
	JLT  edge
	EACH_SIXTEEN(STORE_SCORES)
	ADDQ $384, DX
	ADDQ $384, R13
	CMPQ R13, R10
	JLT  groups

	MOVQ   current+56(FP), AX
	VMOVSS (DI)(AX*4), X0
	VSUBSS slack+64(FP), X0, X0
	VBROADCASTSS X0, Z0
	XORQ   BX, BX

count:
	VCMPPS  $2, -64(DI)(R10*1), Z0, K1 // less or equal
	KMOVW   K1, AX
	POPCNTL AX, AX
	ADDQ    AX, BX
	SUBQ    $64, R10
	JNZ     count
	MOVQ    BX, ret+72(FP)
	VZEROUPPER
	RET
