package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// humanAutosomes is the last number that PLINK gives to a chromosome that has no other name.
const humanAutosomes = 22

// plinkChromosomes are those that it numbers after them. XY is the part of X that Y shares, with X's coordinates.
var plinkChromosomes = map[string]string{"23": "X", "24": "Y", "25": "XY", "26": "MT"}

// karyotype is the chromosomes that a side has features on.
type karyotype struct {
	has map[string]bool
	// highest is the largest number among them.
	highest int
}

func karyotypeOf(side *Side) karyotype {
	k := karyotype{has: map[string]bool{}}
	for _, p := range side.Positions {
		k.has[p.Chromosome] = p.Chromosome != ""
	}
	for name := range k.has {
		n, _ := strconv.Atoi(name) // A name is no number, and counts as 0.
		k.highest = max(k.highest, n)
	}
	return k
}

// mayBeHuman reports whether the numbers stop where those of a human do, and something shows that they do not go on.
func (k karyotype) mayBeHuman() bool {
	return k.highest == humanAutosomes || k.highest < humanAutosomes && (k.has["X"] || k.has["Y"] || k.has["MT"])
}

// matchChromosomes gives PLINK's codes the names that the other side uses, and warns if nothing can be local even so.
func (l *loading) matchChromosomes() {
	in := l.inputs
	if !in.HasPositions() {
		return
	}
	sides, before := in.Sides(), [2]karyotype{karyotypeOf(&in.X), karyotypeOf(&in.Y)}
	for i, side := range sides {
		if read := renameChromosomes(side, before[i], before[1-i]); read != nil {
			l.note(fmt.Sprintf("%s: read chromosome %s, as PLINK codes those of humans", side.Label, strings.Join(read, ", ")))
		}
	}
	inX := karyotypeOf(&in.X).has
	if !slices.ContainsFunc(in.Y.Positions, func(p Position) bool { return inX[p.Chromosome] }) {
		in.Warnings = append(in.Warnings, "the two sides have no chromosome name in common, so every edge counts as distal")
	}
}

// renameChromosomes returns what it did, such as "23 as X". Cattle, dogs and sheep do have a chromosome 23.
func renameChromosomes(side *Side, own, other karyotype) (read []string) {
	names := map[string]string{}
	if own.highest <= humanAutosomes+len(plinkChromosomes) && other.mayBeHuman() {
		for code, name := range plinkChromosomes {
			// A side that has an X of its own does not mean that by 23.
			if own.has[code] && own.has[name] {
				return nil
			}
			names[code] = name
		}
	}
	for _, shared := range []string{"XY", "PAR1", "PAR2"} {
		if other.has["X"] && !other.has[shared] {
			names[shared] = "X"
		}
	}
	if names["25"] != "" && names["XY"] != "" {
		names["25"] = "X"
	}
	for i, p := range side.Positions {
		if name := names[p.Chromosome]; name != "" {
			side.Positions[i].Chromosome = name
		}
	}
	for code, name := range names {
		if own.has[code] {
			read = append(read, code+" as "+name)
		}
	}
	slices.Sort(read)
	return read
}
