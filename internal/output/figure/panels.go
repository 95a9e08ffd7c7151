package figure

// Panels is several figures on one page, in reading order.
type Panels struct {
	Caption
	Figures []Figure
	// Across is how many stand side by side. Zero means one.
	Across int
}

func (f Panels) layout(room float64) body {
	const gap = 14.0
	across := max(1, min(f.Across, len(f.Figures)))
	width := (room - gap*float64(across-1)) / float64(across)
	whole := body{Caption: f.Caption}
	panels, places := make([]body, len(f.Figures)), make([]point, len(f.Figures))
	top := 0.0
	for i, inner := range f.Figures {
		if i > 0 && i%across == 0 {
			top = whole.height + gap
		}
		panels[i], places[i] = framed(inner, width), point{float64(i%across) * (width + gap), top}
		whole.width, whole.height = max(whole.width, places[i].x+panels[i].width), max(whole.height, top+panels[i].height)
	}
	whole.draw = func(p pen) {
		for i, panel := range panels {
			panel.draw(p.at(places[i].x, places[i].y))
		}
	}
	return whole
}
