package views

import (
	"math"
	"sort"
)

// pixelMap spreads a run of items evenly over a run of pixels.
type pixelMap struct {
	first, shown, pixels int
}

// items is the range of items under a pixel, never empty.
func (s pixelMap) items(pixel int) (from, to int) {
	from = pixel * s.shown / s.pixels
	return s.first + from, s.first + max(from+1, (pixel+1)*s.shown/s.pixels)
}

// edge is the first pixel of an item.
func (s pixelMap) edge(item int) int {
	if item -= s.first; s.aggregated() {
		return ((item+1)*s.pixels - 1) / s.shown
	}
	return (item*s.pixels + s.shown - 1) / s.shown
}

func (s pixelMap) aggregated() bool { return s.shown > s.pixels }

// size is how many whole pixels an item has.
func (s pixelMap) size() int { return s.pixels / s.shown }

// window is the part of a heatmap's axis that is in view. It is stretched piece
// by piece, so that groups start on a cell and no pixel mixes two of them.
type window struct {
	pixelMap
	pieces []piece
}

type piece struct {
	pixelMap
	offset int
}

// newWindow starts a piece at each bound, moved to a multiple of unit pixels.
func newWindow(whole pixelMap, bounds []int, unit int) window {
	w := window{pixelMap: whole}
	item, pixel, end := whole.first, 0, whole.first+whole.shown
	for _, bound := range bounds {
		nearest := math.Round(float64((bound-whole.first)*whole.pixels) / float64(whole.shown*unit))
		next := max(pixel+unit, min(int(nearest), (whole.pixels-1)/unit)*unit)
		if bound > item && bound < end && next < whole.pixels {
			w.pieces = append(w.pieces, piece{pixelMap{item, bound - item, next - pixel}, pixel})
			item, pixel = bound, next
		}
	}
	w.pieces = append(w.pieces, piece{pixelMap{item, end - item, whole.pixels - pixel}, pixel})
	return w
}

func (w window) items(pixel int) (from, to int) {
	p := w.pieces[sort.Search(len(w.pieces), func(i int) bool { return w.pieces[i].offset > pixel })-1]
	return p.items(pixel - p.offset)
}

// edge is outside the window for an item out of view.
func (w window) edge(item int) int {
	if item < w.first {
		return -1
	}
	if past := item - w.first - w.shown; past >= 0 {
		return w.pixels + min(past, 1)
	}
	p := w.pieces[sort.Search(len(w.pieces), func(i int) bool { return w.pieces[i].first > item })-1]
	return p.offset + p.edge(item)
}

// axisRoom is the space that one axis of a heatmap can use.
type axisRoom struct {
	items, pixels int
	// unit is the pixels in a cell. An item that fills a cell gets whole cells.
	unit int
	// An item grows to closest pixels by zooming, and to largest if all still fit.
	closest, largest int
}

// at returns the view at a zoom level, each of which doubles the size of an item.
func (r axisRoom) at(zoom int) pixelMap {
	fit := float64(r.pixels) / float64(r.items)
	size := max(min(fit, float64(r.largest)), min(math.Ldexp(fit, zoom), float64(min(r.closest, r.pixels))))
	// Items a pixel or so wide are stretched unevenly rather than leave the panel half empty.
	if size < 1 || size == fit && size < float64(min(4, 2*r.closest/r.unit)) {
		return pixelMap{shown: clamp(int(math.Round(float64(r.pixels)/size)), 1, r.items), pixels: r.pixels}
	}
	whole := int(size)
	if whole >= r.unit {
		whole -= whole % r.unit
	}
	shown := min(r.items, r.pixels/whole)
	return pixelMap{shown: shown, pixels: shown * whole}
}

// zoomLimit is the first level beyond which nothing grows.
func (r axisRoom) zoomLimit() int {
	return max(0, int(math.Ceil(math.Log2(float64(r.closest*r.items)/float64(r.pixels)))))
}
