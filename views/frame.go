package views

import "biview/internal/base/canvas"

// Frame draws a panel's border with a title above and a read-out below. In one row it is the lower border alone.
func Frame(c canvas.Canvas, title Line, footer string, focused bool) {
	border, footerStyle := Border, Muted
	if focused {
		border, footerStyle = Accent, Plain
	}
	c.Box(border)
	caption(c.Row(0), title)
	if footer != "" {
		caption(c.Row(c.Height()-1), Line{{footer, footerStyle}})
	}
}

// Title is the usual title of a [Frame]. Focus shows in it even without colour.
func Title(text string, focused bool) Line {
	if focused {
		return Line{{text, Focus}}
	}
	return Line{{text, Plain}}
}

func caption(border canvas.Canvas, text Line) {
	if text.Width() == 0 {
		return
	}
	room := border.Inset(2, 0)
	border.Set(1, 0, ' ', Plain)
	border.Set(2+text.Draw(room, 0, 0), 0, ' ', Plain)
}

// scrollbar marks, in the last column of c, which part of a long list is shown.
func scrollbar(c canvas.Canvas, first, shown, total int) {
	if total <= shown {
		return
	}
	length := max(1, c.Height()*shown/total)
	top := (c.Height() - length) * first / (total - shown)
	c.Sub(c.Width()-1, top, 1, length).Fill('▐', Border)
}

// scrollTo returns the first item to show so that the cursor is in view with a
// little context, moving as little as it can.
func scrollTo(first, cursor, shown, total int) int {
	margin := min(2, (shown-1)/4)
	first = clamp(first, cursor+margin-shown+1, cursor-margin)
	return clamp(first, 0, total-shown)
}

// clamp keeps v between low and high; low wins if they cross.
func clamp[T int | float64](v, low, high T) T { return max(low, min(v, high)) }
