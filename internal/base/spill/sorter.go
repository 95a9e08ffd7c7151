package spill

import (
	"cmp"
	"iter"
	"slices"
	"sync"
	"unsafe"

	"biview/internal/base/parallel"
)

// A longer run would be slow to stop, and no quicker to sort.
const shortestRun, longestRun = 1 << 13, 1 << 18

// Sorter orders more items than memory holds, by merging sorted runs of them.
// T must hold no pointers, since its bytes are stored as they are.
type Sorter[T any] struct {
	compare func(a, b T) int
	// runLength items are sorted at a time, and a merge reads ahead by mergeLength in all.
	runLength, mergeLength int

	mu      sync.Mutex
	filling []T
	spare   [][]T
	file    File
	// ends has the number of items up to the end of each run.
	ends []int
	err  error
}

// NewSorter returns one that keeps to about so many bytes of memory, or a few megabytes if that is less.
func NewSorter[T any](memory int64, compare func(a, b T) int) *Sorter[T] {
	quarter := memory / 4 / int64(sizeOf[T]())
	return &Sorter[T]{
		compare: compare, file: File{Memory: memory / 2},
		runLength:   int(min(max(quarter/int64(parallel.Workers()+1), shortestRun), longestRun)),
		mergeLength: int(min(quarter/int64(parallel.Workers()), longestRun)),
	}
}

func sizeOf[T any]() int { return int(unsafe.Sizeof(*new(T))) }

func bytesOf[T any](items []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(items))), len(items)*sizeOf[T]())
}

// Add copies some items. Several goroutines may call it, and then share the sorting.
func (s *Sorter[T]) Add(items []T) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(items) > 0 && s.err == nil {
		taken := min(len(items), s.runLength-len(s.filling))
		if len(s.filling)+taken > shortestRun {
			s.filling = slices.Grow(s.filling, s.runLength-len(s.filling))
		}
		if s.filling, items = append(s.filling, items[:taken]...), items[taken:]; len(s.filling) == s.runLength {
			s.endRun()
		}
	}
	return s.err
}

// endRun gives up the lock while it sorts.
func (s *Sorter[T]) endRun() {
	run := s.filling
	if s.filling = nil; len(s.spare) > 0 {
		s.filling, s.spare = s.spare[0], s.spare[1:]
	}
	s.mu.Unlock()
	slices.SortFunc(run, s.compare)
	s.mu.Lock()
	_, err := s.file.Write(bytesOf(run))
	s.err, s.spare, s.ends = cmp.Or(s.err, err), append(s.spare, run[:0]), append(s.ends, int(s.file.Size())/sizeOf[T]())
}

// Finish ends the adding.
func (s *Sorter[T]) Finish() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.filling) > 0 {
		s.endRun()
	}
	s.filling, s.spare = nil, nil
	return s.err
}

// Err is the first failure to write or to read.
func (s *Sorter[T]) Err() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

// Close gives up the items. Whoever is still reading them fails.
func (s *Sorter[T]) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.file.Close()
}

// cursor is what is left of a run: the items that were read ahead, and those from next to end.
type cursor[T any] struct {
	ahead, buffer []T
	next, end     int
}

// All yields the items in order, after Finish. It may be run several times at once, and stops early if [Sorter.Err] is set.
func (s *Sorter[T]) All() iter.Seq[T] {
	const leastAhead = 64
	return func(yield func(T) bool) {
		heap, start := make([]*cursor[T], len(s.ends)), 0
		for i, end := range s.ends {
			heap[i], start = &cursor[T]{buffer: make([]T, min(end-start, max(leastAhead, s.mergeLength/len(s.ends)))), next: start, end: end}, end
			if !s.read(heap[i]) {
				return
			}
		}
		slices.SortFunc(heap, func(a, b *cursor[T]) int { return s.compare(a.ahead[0], b.ahead[0]) })
		for len(heap) > 0 && yield(heap[0].ahead[0]) {
			switch first := heap[0]; {
			case len(first.ahead) > 1:
				first.ahead = first.ahead[1:]
			case first.next == first.end:
				heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
			case !s.read(first):
				return
			}
			s.sink(heap)
		}
	}
}

func (s *Sorter[T]) read(c *cursor[T]) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	c.ahead = c.buffer[:min(len(c.buffer), c.end-c.next)]
	_, err := s.file.ReadAt(bytesOf(c.ahead), int64(c.next)*int64(sizeOf[T]()))
	c.next, s.err = c.next+len(c.ahead), cmp.Or(s.err, explained(err))
	return s.err == nil
}

// sink moves the first of a binary heap to its place.
func (s *Sorter[T]) sink(heap []*cursor[T]) {
	for at, child := 0, 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && s.compare(heap[child+1].ahead[0], heap[child].ahead[0]) < 0 {
			child++
		}
		if s.compare(heap[at].ahead[0], heap[child].ahead[0]) <= 0 {
			return
		}
		heap[at], heap[child] = heap[child], heap[at]
	}
}
