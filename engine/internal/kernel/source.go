package kernel

// Source gives features of one length, one at a time, however they are held. It is safe for concurrent use.
type Source interface {
	Features() int
	Samples() int
	// Feature returns feature i, in space or in the source's own memory. The caller must not change it.
	Feature(space []float64, i int) []float64
}

// Dense is a [Source] whose features lie end to end.
type Dense struct {
	Values []float64
	Length int
}

// Features counts the features.
func (d Dense) Features() int { return len(d.Values) / max(1, d.Length) }

// Samples is their length.
func (d Dense) Samples() int { return d.Length }

// Feature needs no space.
func (d Dense) Feature(_ []float64, i int) []float64 {
	return d.Values[i*d.Length:][:d.Length:d.Length]
}
