package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/engine/internal/stats"
	"biview/internal/base/naming"
)

// pairMeter is one goroutine's means to give pairs their exact correlations and p-values.
type pairMeter struct {
	*pairScan
	// least is the r² that a pair must reach to be kept.
	least float64
	local bool
	// partners wait to be measured, for each feature of a block of X, and waiting counts them.
	partners [scanRows][]int32
	waiting  int
	// places holds one more than a feature of Y's place among the partners of a few rows, or 0.
	places []int32
	found  []Pair
}

func (m *pairMeter) add(hits []kernel.Hit, cut int32) {
	for _, h := range hits {
		if h.Square > cut {
			m.partners[h.Row] = append(m.partners[h.Row], h.Column)
			m.waiting++
		}
	}
}

// measureIf measures and keeps the pairs of a block's features, if at least so many wait.
func (m *pairMeter) measureIf(ctx context.Context, block []int32, fewest int) error {
	const rowsAtOnce = 24
	if m.waiting < fewest {
		return ctx.Err()
	}
	var rows []int32
	var partners [][]int32
	for row, x := range block {
		if own := m.withoutLocal(x, m.partners[row]); len(own) > 0 {
			rows, partners = append(rows, x), append(partners, own)
		}
		m.partners[row] = m.partners[row][:0]
	}
	m.waiting = 0
	for from := 0; from < len(rows); from += rowsAtOnce {
		to := min(len(rows), from+rowsAtOnce)
		m.found = m.found[:0]
		m.measure(rows[from:to], partners[from:to])
		if err := cmp.Or(ctx.Err(), m.keep(m.found)); err != nil {
			return err
		}
	}
	return nil
}

func (m *pairMeter) withoutLocal(x int32, partners []int32) []int32 {
	if m.local || m.options.Local == nil || len(partners) == 0 {
		return partners
	}
	near := m.options.Local(x)
	return slices.DeleteFunc(partners, func(y int32) bool {
		_, isNear := slices.BinarySearch(near, y)
		return isNear
	})
}

// measure takes all the correlations between some features and their partners
// if they share most of them, since a whole table costs far less for each cell.
func (m *pairMeter) measure(rows []int32, partners [][]int32) {
	const mostWaste = 4
	if table := m.screens.Table; table != nil {
		for i, x := range rows {
			m.test(x, partners[i], naming.Pick(table[x], partners[i]))
		}
		return
	}
	if m.places == nil {
		m.places = make([]int32, len(m.data.Y.Features))
	}
	var columns []int32
	wanted := 0
	for _, own := range partners {
		wanted += len(own)
		for _, y := range own {
			if m.places[y] == 0 {
				columns = append(columns, y)
				m.places[y] = int32(len(columns))
			}
		}
	}
	var table, r []float64
	if len(rows)*len(columns) <= mostWaste*wanted {
		table = m.data.Correlations(rows, columns)
	}
	for i, x := range rows {
		if table == nil {
			m.test(x, partners[i], m.data.Correlations([]int32{x}, partners[i]))
			continue
		}
		r = r[:0]
		for _, y := range partners[i] {
			r = append(r, table[i*len(columns)+int(m.places[y])-1])
		}
		m.test(x, partners[i], r)
	}
	for _, y := range columns {
		m.places[y] = 0
	}
}

// test finds those of a feature's correlations whose square reaches the least.
func (m *pairMeter) test(x int32, partners []int32, correlations []float64) {
	var guards *null.Partners
	freedom := m.data.DegreesOfFreedom()
	for i, r := range correlations {
		if r*r < m.least {
			continue
		}
		logP := stats.LogCorrelationTail(r*r, freedom)
		if m.permutations != nil {
			if guards == nil {
				guards = new(m.permutations.PairPartners(m.data.X.Feature(int(x))))
			}
			logP = guards.Guard(&m.shapesY[partners[i]]).LogTailAbove(logP, r*r)
		}
		m.found = append(m.found, Pair{Edge: Edge{x, partners[i], r}, Log10P: logP / math.Ln10, Local: m.local})
	}
}
