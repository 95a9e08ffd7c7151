#include "textflag.h"

// This follows math.Atanh and math.Log1p, with masks in place of their branches.

DATA fisherConstants<>+0(SB)/8, $1.0
DATA fisherConstants<>+8(SB)/8, $0.5
DATA fisherConstants<>+16(SB)/8, $2.0
DATA fisherConstants<>+24(SB)/8, $0x7fffffffffffffff  // all but the sign
DATA fisherConstants<>+32(SB)/8, $0x3e30000000000000  // 2⁻²⁸, under which atanh r is r
DATA fisherConstants<>+40(SB)/8, $0x3fda827999fcef32  // √2 − 1
DATA fisherConstants<>+48(SB)/8, $0x3ff6a09e667f3bcd  // √2
DATA fisherConstants<>+56(SB)/8, $0x3fe62e42fee00000  // the high part of ln 2
DATA fisherConstants<>+64(SB)/8, $0x3dea39ef35793c76  // and the low
DATA fisherConstants<>+72(SB)/8, $0x3fc2f112df3e5244  // the series, highest power first
DATA fisherConstants<>+80(SB)/8, $0x3fc39a09d078c69f
DATA fisherConstants<>+88(SB)/8, $0x3fc7466496cb03de
DATA fisherConstants<>+96(SB)/8, $0x3fcc71c51d8e78af
DATA fisherConstants<>+104(SB)/8, $0x3fd2492494229359
DATA fisherConstants<>+112(SB)/8, $0x3fd999999997fa04
DATA fisherConstants<>+120(SB)/8, $0x3fe5555555555593
GLOBL fisherConstants<>(SB), RODATA|NOPTR, $128

#define ONE Z16
#define HALF Z17
#define LESS $1
#define AT_LEAST $13
#define CONSTANT(at) fisherConstants<>+at(SB)
#define TERM(at) VADDPD.BCST CONSTANT(at), Z10, Z10; VMULPD Z9, Z10, Z10

// func fisherAVX512(values []float64, largest float64)
TEXT ·fisherAVX512(SB), NOSPLIT, $0-32
	MOVQ values_base+0(FP), DI
	MOVQ values_len+8(FP), CX
	VBROADCASTSD CONSTANT(0), ONE
	VBROADCASTSD CONSTANT(8), HALF
	VBROADCASTSD CONSTANT(24), Z18
	VBROADCASTSD largest+24(FP), Z19

eight:
	VMOVUPD (DI), Z0
	VPANDQ  Z18, Z0, Z1
	VMINPD  Z19, Z1, Z1 // a = |r|
	VPANDNQ Z0, Z18, Z0 // the sign

	// x = 2a/(1 − a), which under ½ is taken as 2a + 2a·a/(1 − a).
	VCMPPD  LESS, HALF, Z1, K1
	VADDPD  Z1, Z1, Z2
	VMOVAPD Z2, Z3
	VMULPD  Z1, Z2, K1, Z3
	VSUBPD  Z1, ONE, Z4
	VDIVPD  Z4, Z3, Z3
	VADDPD  Z3, Z2, K1, Z3 // x

	// 1 + x = 2ᵏ·(1 + f), and c makes up for its rounding.
	VADDPD      ONE, Z3, Z4 // u
	VGETEXPPD   Z4, Z5      // k
	VGETMANTPD  $0, Z4, Z6
	VSUBPD      ONE, Z4, Z7
	VSUBPD      Z7, Z3, Z7
	VCMPPD      AT_LEAST, ONE, Z5, K1
	VSUBPD      Z3, Z4, Z8
	VSUBPD      Z8, ONE, K1, Z7
	VCMPPD.BCST AT_LEAST, CONSTANT(48), Z6, K1
	VADDPD      ONE, Z5, K1, Z5
	VMULPD      HALF, Z6, K1, Z6
	VCMPPD.BCST AT_LEAST, CONSTANT(40), Z3, K1
	VSUBPD      ONE, Z6, K1, Z3 // f, which is x itself if that is small
	VMOVAPD.Z   Z5, K1, Z5
	VCMPPD      AT_LEAST, ONE, Z5, K1
	VDIVPD.Z    Z4, Z7, K1, Z7  // c

	VMULPD      HALF, Z3, Z6
	VMULPD      Z3, Z6, Z6 // f²/2
	VADDPD.BCST CONSTANT(16), Z3, Z8
	VDIVPD      Z8, Z3, Z8 // s
	VMULPD      Z8, Z8, Z9
	VMULPD.BCST CONSTANT(72), Z9, Z10
	TERM(80)
	TERM(88)
	TERM(96)
	TERM(104)
	TERM(112)
	TERM(120)
	VADDPD      Z6, Z10, Z10
	VMULPD      Z8, Z10, Z10
	VMULPD.BCST CONSTANT(64), Z5, Z11
	VADDPD      Z7, Z11, Z11
	VADDPD      Z11, Z10, Z10
	VSUBPD      Z10, Z6, Z10
	VSUBPD      Z3, Z10, Z10
	VMULPD.BCST CONSTANT(56), Z5, Z11
	VSUBPD      Z10, Z11, Z10 // log(1 + x)

	VCMPPD.BCST AT_LEAST, CONSTANT(32), Z1, K1
	VMULPD      HALF, Z10, K1, Z1
	VPORQ       Z0, Z1, Z1
	VMOVUPD     Z1, (DI)
	ADDQ        $64, DI
	SUBQ        $8, CX
	JNZ         eight
	VZEROUPPER
	RET
