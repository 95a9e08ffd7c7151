package pgen

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
)

// The lowest three bits of a record's type say how its hard calls are stored. From
// mostlyOneCall up, the lowest two are the call of every sample that is not listed.
const (
	everyCall = iota
	twoCommonCalls
	likeEarlier
	likeEarlierInverted
	mostlyOneCall
)

// The other bits say what follows the hard calls. Both bits of a dosage together mean that a bit marks each sample that has one.
const (
	laterAlleles  = 0x08
	phasedCalls   = 0x10
	listedDosages = 0x20
	allDosages    = 0x40
	phasedDosages = 0x80
)

// A hard call counts the alternate alleles, whichever they are, or is 3 for missing.
var callDoses = [4]float64{0, 1, 2, math.NaN()}

var errDamaged = errors.New("its record is damaged; copy or write the file again")

func (r *Reader) decode(kind byte, rec *record, doses []float64) error {
	r.decodeCalls(kind&7, rec)
	for i, call := range r.calls {
		doses[i] = callDoses[call&3]
	}
	if dosages := kind & (listedDosages | allDosages); dosages != 0 {
		if kind&laterAlleles != 0 {
			return errors.New("it has dosages of several alternate alleles, whose format is not settled; split such variants first")
		}
		if kind&phasedCalls != 0 {
			rec.skipPhases(bytes.Count(r.calls, []byte{1}))
		}
		rec.readDosages(dosages, doses)
		r.Dosed++
	}
	unread := kind&(laterAlleles|phasedCalls|phasedDosages) != 0
	if rec.bad || len(rec.data) > 0 && !unread {
		return errDamaged
	}
	return nil
}

func (r *Reader) decodeCalls(storage byte, rec *record) {
	patch := func(sample int, call byte) { r.calls[sample] = call }
	switch storage {
	case everyCall:
		if packed := rec.take(ceilDiv(len(r.calls), 4)); !rec.bad {
			for i := range r.calls {
				r.calls[i] = packed[i/4] >> (i % 4 * 2) & 3
			}
		}
	case twoCommonCalls:
		// The first byte is four times the lower call, plus the step to the higher.
		if pair, higher := rec.take(1), rec.take(ceilDiv(len(r.calls), 8)); !rec.bad {
			for i := range r.calls {
				r.calls[i] = pair[0]>>2 + pair[0]&3*packedAt(higher, i, 1)
			}
		}
		rec.eachListed(true, patch)
	case likeEarlier, likeEarlierInverted:
		rec.bad = copy(r.calls, r.base) == 0
		rec.eachListed(true, patch)
		for i := 0; i < len(r.calls) && storage == likeEarlierInverted; i++ {
			r.calls[i] = [4]byte{2, 1, 0, 3}[r.calls[i]&3]
		}
		return
	default:
		for i := range r.calls {
			r.calls[i] = storage - mostlyOneCall
		}
		rec.eachListed(true, patch)
	}
	r.base = append(r.base[:0], r.calls...)
}

// record is the part of a variant's bytes that is still to be read. After a failure, bad is set and nothing more is read.
type record struct {
	data    []byte
	samples int
	bad     bool
}

func (r *record) take(n int) []byte {
	if r.bad = r.bad || n > len(r.data); r.bad {
		return nil
	}
	taken := r.data[:n]
	r.data = r.data[n:]
	return taken
}

// count reads a number of variable length, which is never more than the samples.
func (r *record) count() int {
	n, used := binary.Uvarint(r.data)
	if r.bad = r.bad || used <= 0 || n > uint64(r.samples); r.bad {
		return 0
	}
	r.data = r.data[used:]
	return int(n)
}

// eachListed reads a "difflist": samples in groups of 64, each given as the step from the last, and perhaps their calls.
func (r *record) eachListed(withCalls bool, do func(sample int, call byte)) {
	const groupSize = 64
	length := r.count()
	if length == 0 {
		return
	}
	// plink2 takes the bytes that the number of samples needs, and so two for 256 of them.
	groups, idBytes := ceilDiv(length, groupSize), ceilDiv(bits.Len(uint(r.samples)), 8)
	firsts := r.take(groups*idBytes + groups - 1)
	var calls []byte
	if withCalls {
		calls = r.take(ceilDiv(length, 4))
	}
	for i, sample := 0, 0; i < length && !r.bad; i++ {
		if i%groupSize == 0 {
			sample = int(littleEndian(firsts[i/groupSize*idBytes:][:idBytes]))
		} else {
			sample += r.count()
		}
		switch {
		case sample >= r.samples:
			r.bad = true
		case withCalls:
			do(sample, packedAt(calls, i, 2))
		default:
			do(sample, 0)
		}
	}
}

// skipPhases passes over a bit for each heterozygous call. If the bit before
// them is set, they say which are phased, and a bit for each of those follows.
func (r *record) skipPhases(heterozygous int) {
	first := r.take(ceilDiv(1+heterozygous, 8))
	if r.bad || first[0]&1 == 0 {
		return
	}
	phased := -1
	for _, b := range first {
		phased += bits.OnesCount8(b)
	}
	r.take(ceilDiv(phased, 8))
}

func (r *record) readDosages(storage byte, doses []float64) {
	const oneAllele, unknown = 1 << 14, 1<<16 - 1
	set := func(sample int) {
		stored := littleEndian(r.take(2))
		if stored <= 2*oneAllele {
			doses[sample] = float64(stored) / oneAllele
		} else if stored != unknown {
			r.bad = true
		}
	}
	switch storage {
	case listedDosages:
		var samples []int
		r.eachListed(false, func(sample int, _ byte) { samples = append(samples, sample) })
		for _, sample := range samples {
			set(sample)
		}
	case allDosages:
		for sample := range doses {
			set(sample)
		}
	default:
		present := r.take(ceilDiv(len(doses), 8))
		for sample := 0; sample < len(doses) && !r.bad; sample++ {
			if packedAt(present, sample, 1) == 1 {
				set(sample)
			}
		}
	}
}
