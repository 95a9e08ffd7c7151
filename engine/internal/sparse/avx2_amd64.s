#include "textflag.h"

// EACH applies a step to the eight registers that hold a row.
#define EACH(STEP) \
	STEP(0, Y0); STEP(32, Y1); STEP(64, Y2); STEP(96, Y3); \
	STEP(128, Y4); STEP(160, Y5); STEP(192, Y6); STEP(224, Y7)

#define LOAD(at, Y) VMOVUPD at(DI), Y
#define STORE(at, Y) VMOVUPD Y, at(DI)
#define GATHER(at, Y) VFMADD231PD at(BX), Y8, Y
#define SCATTER(at, Y) VMOVUPD at(BX), Y10; VFMADD231PD Y, Y8, Y10; VMOVUPD Y10, at(BX)

// NEXT puts the next value in Y8 and its sample's row in BX, or leaves the loop.
// A list is taken up again in each block, so its next lines are fetched ahead.
#define NEXT \
	CMPQ         AX, CX; \
	JGE          done; \
	MOVL         (R9)(AX*4), BX; \
	CMPQ         BX, R8; \
	JAE          done; \
	SHLQ         $8, BX; \
	ADDQ         SI, BX; \
	PREFETCHT0   256(R10)(AX*8); \
	PREFETCHT0   128(R9)(AX*4); \
	VBROADCASTSD (R10)(AX*8), Y8; \
	VSUBPD       Y9, Y8, Y8; \
	INCQ         AX

// func gatherAVX2(own *row, panel []row, samples []int32, values []float64, background float64) int
TEXT ·gatherAVX2(SB), NOSPLIT, $0-96
	MOVQ         own+0(FP), DI
	MOVQ         panel_base+8(FP), SI
	MOVQ         panel_len+16(FP), R8
	MOVQ         samples_base+32(FP), R9
	MOVQ         samples_len+40(FP), CX
	MOVQ         values_base+56(FP), R10
	VBROADCASTSD background+80(FP), Y9
	XORQ         AX, AX
	EACH(LOAD)

entry:
	NEXT
	EACH(GATHER)
	JMP entry

done:
	EACH(STORE)
	VZEROUPPER
	MOVQ AX, ret+88(FP)
	RET

// func scatterAVX2(own *row, panel []row, samples []int32, values []float64, background float64) int
TEXT ·scatterAVX2(SB), NOSPLIT, $0-96
	MOVQ         own+0(FP), DI
	MOVQ         panel_base+8(FP), SI
	MOVQ         panel_len+16(FP), R8
	MOVQ         samples_base+32(FP), R9
	MOVQ         samples_len+40(FP), CX
	MOVQ         values_base+56(FP), R10
	VBROADCASTSD background+80(FP), Y9
	XORQ         AX, AX
	EACH(LOAD)

entry:
	NEXT
	EACH(SCATTER)
	JMP entry

done:
	VZEROUPPER
	MOVQ AX, ret+88(FP)
	RET
