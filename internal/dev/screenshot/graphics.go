package main

import (
	"image"
	"image/color"
)

// strokes gives the weight of the line from a cell's centre to its left, right, top and bottom.
var strokes = map[rune][4]int{
	'─': {1, 1, 0, 0}, '│': {0, 0, 1, 1}, '┼': {1, 1, 1, 1}, '╵': {0, 0, 1, 0}, '╷': {0, 0, 0, 1},
	'┌': {0, 1, 0, 1}, '┐': {1, 0, 0, 1}, '└': {0, 1, 1, 0}, '┘': {1, 0, 1, 0},
	'├': {0, 1, 1, 1}, '┤': {1, 0, 1, 1}, '┬': {1, 1, 0, 1}, '┴': {1, 1, 1, 0},
	'━': {3, 3, 0, 0}, '╸': {3, 0, 0, 0}, '┃': {0, 0, 3, 3},
	'┏': {0, 3, 0, 3}, '┓': {3, 0, 0, 3}, '┗': {0, 3, 3, 0}, '┛': {3, 0, 3, 0},
}

// drawGraphic draws lines, blocks and braille as terminals do, without the
// font, so that neighbouring cells join. It reports whether char is one of them.
func drawGraphic(picture *image.RGBA, box image.Rectangle, char rune, ink color.Color) bool {
	eighths := func(left, top, right, bottom int) image.Rectangle {
		at := func(x, y int) image.Point { return box.Min.Add(image.Pt((box.Dx()*x+4)/8, (box.Dy()*y+4)/8)) }
		return image.Rectangle{at(left, top), at(right, bottom)}
	}
	switch {
	case char == '▀':
		fill(picture, eighths(0, 0, 8, 4), ink)
	case char >= '▁' && char <= '█':
		fill(picture, eighths(0, int('█'-char), 8, 8), ink)
	case char >= '▉' && char <= '▏':
		fill(picture, eighths(0, 0, 8-int(char-'█'), 8), ink)
	case char == '▐':
		fill(picture, eighths(4, 0, 8, 8), ink)
	case char >= '░' && char <= '▓':
		fill(picture, box, translucent(ink, float64(char-'░'+1)/4))
	case char >= '╭' && char <= '╰':
		drawCorner(picture, box, char, ink)
	case char >= 0x2800 && char <= 0x28ff:
		for bit, dot := range []image.Point{{1, 0}, {1, 2}, {1, 4}, {5, 0}, {5, 2}, {5, 4}, {1, 6}, {5, 6}} {
			if char>>bit&1 != 0 {
				corner := eighths(dot.X, dot.Y, 8, 8).Min.Add(image.Pt(0, 1))
				fill(picture, image.Rectangle{corner, corner.Add(image.Pt(box.Dx()/4, box.Dx()/4))}, ink)
			}
		}
	default:
		weights, ok := strokes[char]
		drawStrokes(picture, box, weights, 0, ink)
		return ok
	}
	return true
}

// drawStrokes starts each line a number of pixels out from the centre.
func drawStrokes(picture *image.RGBA, box image.Rectangle, weights [4]int, from int, ink color.Color) {
	mid := box.Min.Add(box.Size().Div(2))
	for side, weight := range weights {
		if weight == 0 {
			continue
		}
		low, high := mid.Sub(image.Pt(weight/2, weight/2)), mid.Add(image.Pt(weight/2+1, weight/2+1))
		fill(picture, [...]image.Rectangle{
			image.Rect(box.Min.X, low.Y, high.X-from, high.Y), image.Rect(low.X+from, low.Y, box.Max.X, high.Y),
			image.Rect(low.X, box.Min.Y, high.X, high.Y-from), image.Rect(low.X, low.Y+from, high.X, box.Max.Y),
		}[side], ink)
	}
}

// drawCorner rounds a corner by cutting across it.
func drawCorner(picture *image.RGBA, box image.Rectangle, char rune, ink color.Color) {
	weights := strokes[[]rune("┌┐┘└")[char-'╭']]
	drawStrokes(picture, box, weights, 3, ink)
	mid, dx, dy := box.Min.Add(box.Size().Div(2)), weights[1]-weights[0], weights[3]-weights[2]
	picture.Set(mid.X+2*dx, mid.Y+dy, ink)
	picture.Set(mid.X+dx, mid.Y+2*dy, ink)
}
