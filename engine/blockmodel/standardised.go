package blockmodel

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

// standardised gives some features of a view centred on some samples and of unit length, or as zeros if they are constant there.
type standardised struct {
	source   kernel.Source
	features []int32
	samples  []int
	// A feature is its values plus shift, times scale.
	shift, scale []float64
	varying      []int32
	// expanded is nil, or has every feature ready.
	expanded kernel.Vectors
}

// newStandardised is left unfinished if ctx ends.
func newStandardised(ctx context.Context, source kernel.Source, features []int32, samples []int, progress engine.Progress) *standardised {
	s := &standardised{source: source, features: features, samples: samples, shift: make([]float64, len(features)), scale: make([]float64, len(features))}
	done := parallel.Counter(len(features), progress)
	_ = parallel.ForEach(ctx, len(features), func() func(int) {
		space, values := make([]float64, source.Samples()), make([]float64, len(samples))
		return func(level int) {
			s.read(values, space, int32(level), 0, 1)
			s.shift[level] = -floats.Sum(values) / float64(len(values))
			floats.AddConst(s.shift[level], values)
			if length := floats.Norm(values, 2); length > 1e-9 {
				s.scale[level] = 1 / length
			}
			done()
		}
	})
	s.varying = slices.DeleteFunc(kernel.Sequence(len(features)), func(level int32) bool { return !s.varies(level) })
	return s
}

func (s *standardised) varies(level int32) bool { return s.scale[level] != 0 }

func (s *standardised) allVary() bool { return len(s.varying) == len(s.features) }

func (s *standardised) read(dst, space []float64, level int32, shift, scale float64) {
	all := s.source.Feature(space, int(s.features[level]))
	for j, sample := range s.samples[:len(dst)] {
		dst[j] = (all[sample] + shift) * scale
	}
}

// vectorRoom is where features are standardised or listed.
type vectorRoom struct {
	band
	space  []float64
	listed kernel.Vectors
}

// vectors are good until the room is next used.
func (s *standardised) vectors(room *vectorRoom, levels []int32) kernel.Vectors {
	if s.expanded != nil {
		room.listed = room.listed[:0]
		for _, level := range levels {
			room.listed = append(room.listed, s.expanded[level])
		}
		return room.listed
	}
	room.space = resize(room.space, s.source.Samples())
	vectors := room.sized(len(levels), len(s.samples))
	for i, level := range levels {
		s.read(vectors[i], room.space, level, s.shift[level], s.scale[level])
	}
	return vectors
}
