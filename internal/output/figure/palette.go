package figure

import (
	"image/color"
	"math"
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

var (
	white     = rgb(0xffffff)
	black     = rgb(0x000000)
	grey      = rgb(0x555555)
	lightGrey = rgb(0xaaaaaa)
	paleGrey  = rgb(0xe4e4e2)
)

// SideColors tell X from Y, and are far from the orange and blue of the signs.
var SideColors = [2]color.NRGBA{rgb(0x127a70), rgb(0x4a4a5a)}

// SignColor is orange for a positive number and blue for a negative one.
func SignColor(value float64) color.NRGBA {
	if value < 0 {
		return rgb(0x2b72b8)
	}
	return rgb(0xe0701a)
}

// classColors start with those of Okabe and Ito, which colour blindness keeps apart.
var classColors = []uint32{
	0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0xd55e00, 0x56b4e9, 0x333333,
	0xd9ca2b, 0x882255, 0x999933, 0x6a51a3, 0x8c564b,
}

// classColor grows paler each time that the colours run out.
func classColor(class int) color.NRGBA {
	return paler(rgb(classColors[class%len(classColors)]), 0.3*float64(class/len(classColors)%3))
}

// paler mixes a share of white into a colour.
func paler(c color.NRGBA, share float64) color.NRGBA {
	mix := func(v uint8) uint8 { return v + uint8(float64(0xff-v)*share) }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), c.A}
}

func translucent(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(0xff * opacity)
	return c
}

// inkOn is the colour of text that can be read on a background.
func inkOn(background color.NRGBA) color.NRGBA {
	if 30*int(background.R)+59*int(background.G)+11*int(background.B) < 100*130 {
		return white
	}
	return black
}

// marker draws the point of a class, whose shape tells it apart where there is no colour.
func (p pen) marker(class int, c color.NRGBA, x, y, radius float64) {
	polygon := func(with paint, corners int, turn, size float64) {
		points := make([]point, corners)
		for i := range points {
			sin, cos := math.Sincos(2 * math.Pi * (float64(i) + turn) / float64(corners))
			points[i] = point{x + size*radius*sin, y - size*radius*cos}
		}
		p.path(with, true, points...)
	}
	solid, hollow := paint{fill: c}, paint{stroke: c, thickness: radius / 2.5}
	switch class % 8 {
	case 0:
		p.circle(solid, x, y, radius)
	case 1:
		polygon(solid, 3, 0, 1.4)
	case 2:
		polygon(hollow, 4, 0.5, 1.15)
	case 3:
		polygon(solid, 4, 0, 1.3)
	case 4:
		p.circle(hollow, x, y, 0.9*radius)
	case 5:
		polygon(solid, 4, 0.5, 1.25)
	case 6:
		polygon(hollow, 3, 0.5, 1.2)
	default:
		polygon(hollow, 4, 0, 1.15)
	}
}
