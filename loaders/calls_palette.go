package loaders

import (
	"math"
	"sync"
	"sync/atomic"

	"biview/engine"
	"biview/internal/base/packed"
)

// callPalette numbers a file's distinct calls from 1 as they are met, so that its rows can be packed
// before it is known what the letters mean. It is safe for concurrent use.
type callPalette struct {
	// places has the number of each call that has been met.
	places [callCount]atomic.Int32
	mu     sync.Mutex
	calls  []float64
}

// encode puts each call's place for its number. A whole number that could pass for a place moves to where the calls were.
func (p *callPalette) encode(values []float64) {
	for i, value := range values {
		if _, isCall := callOf(value); isCall {
			values[i] = float64(p.place(value))
		} else if isPlace(value, callCount-1) {
			values[i] += firstCall
		}
	}
}

func (p *callPalette) place(number float64) int32 {
	place := &p.places[int(number-firstCall)]
	if known := place.Load(); known > 0 {
		return known
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if place.Load() == 0 {
		p.calls = append(p.calls, number)
		place.Store(int32(len(p.calls)))
	}
	return place.Load()
}

// decode undoes encode, once all rows are read.
func (p *callPalette) decode(values []float64) {
	for i, value := range values {
		if isPlace(value, callCount-1) {
			values[i] = p.calls[int(value)-1]
		} else if _, moved := callOf(value); moved {
			values[i] -= firstCall
		}
	}
}

// markers are the lines of a table of calls, which is dense or else holds places in a palette.
type markers struct {
	numberCells
	palette      *callPalette
	count, calls int
	inColumns    bool
}

func (p *plan) markers(t *engine.Table, inColumns bool) markers {
	m := markers{numbersOf(t), p.palette, len(t.Rows), len(t.Columns), inColumns}
	if inColumns {
		m.count, m.calls = m.calls, m.count
	}
	return m
}

func (m markers) place(marker, call int) (row, column, columns int) {
	if m.inColumns {
		return call, marker, m.count
	}
	return marker, call, m.calls
}

// read writes the numbers of one marker's calls to dst.
func (m markers) read(dst []float64, marker int) []float64 {
	for call := range dst {
		dst[call] = m.at(m.place(marker, call))
	}
	if m.packed != nil {
		m.palette.decode(dst)
	}
	return dst
}

// recode gives the table the doses that change makes of each marker's calls.
func (m markers) recode(t *engine.Table, change func(marker int, calls []float64)) {
	var doses *packed.Codes
	if m.packed != nil {
		doses = packed.NewCodes(m.count, m.calls, true)
	}
	values, codes := make([]float64, m.calls), make([]uint8, m.calls)
	for marker := range m.count {
		change(marker, m.read(values, marker))
		for call, dose := range values {
			if row, column, columns := m.place(marker, call); doses == nil {
				m.dense[row*columns+column] = dose
			} else if codes[call] = packed.Missing; !math.IsNaN(dose) {
				codes[call] = uint8(dose)
			}
		}
		if doses != nil {
			doses.SetRow(marker, codes)
		}
	}
	if doses != nil && m.inColumns {
		numberCells{packed: packed.Pack(doses.Transposed())}.giveTo(t)
	} else if doses != nil {
		numberCells{packed: packed.Pack(doses)}.giveTo(t)
	}
}
