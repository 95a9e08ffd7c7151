package quartiles

import "math/rand/v2"

// Kth returns what would stand at place k if values were sorted, and leaves none greater before it or less after it.
func Kth(values []float64, k int) float64 {
	// A random pivot keeps the time linear on any order, and cannot change the result.
	for low, high := 0, len(values)-1; low < high; {
		pivot, i, j := values[low+rand.IntN(high-low+1)], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
	return values[k]
}
