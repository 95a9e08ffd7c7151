package figure

import (
	"fmt"
	"image/color"

	"biview/views"
)

// Heatmap is a matrix in colours, with X in rows. Where cells are few they also hold their values.
type Heatmap struct {
	Caption
	views.HeatmapData
	// Hubs are rows and columns that are named however little room there is.
	Hubs [2][]string
	// OfEdges is set if 0 stands for no edge, and so is not written as a value.
	OfEdges bool
	// GroupNames optionally replace the numbers of the groups of rows and of columns.
	GroupNames [2][]string
	// Mark optionally gives a cell a short sign, such as "*", and MarkMeaning is a sentence that explains it.
	Mark        func(row, column int) string
	MarkMeaning string
}

const (
	// A cell of numberedCell points is large enough to hold its value.
	numberedCell  = 26.0
	largestCell   = 11.0
	heatmapHeight = 350.0
	// finestGrid bounds the cells drawn along an axis. More are averaged into
	// averagedGrid, which is coarse enough to show the density of a sparse matrix.
	finestGrid   = 1200
	averagedGrid = 300
)

func axisNames(axis views.HeatmapAxis) []string {
	if axis.Names == nil {
		return nil
	}
	return axis.Names.Names()
}

func (h Heatmap) layout(room float64) body {
	const numberedColumns, numberedRows, wideCell = 12, 26, 4 * largestCell
	rowCount, columnCount := h.Matrix.Size()
	if rowCount == 0 || columnCount == 0 {
		return nothing(h.Caption)
	}
	cells := newHeatmapCells(h.HeatmapData)
	strengths := cells.strengths(h.Matrix)
	tall, wide := largestCell, largestCell
	if columnCount <= numberedColumns && rowCount <= numberedRows {
		tall, wide = max(largestCell, min(numberedCell, 8*numberedCell/float64(rowCount))), numberedCell
	}
	if tall = min(tall, heatmapHeight/float64(rowCount)); h.Mark != nil {
		// A mark needs a cell that it fits in, even if the page must grow.
		tall, wide = max(tall, textSize), wideCell
	}
	longest := min(longestName, room/3)
	rows := newNameAxis(h.XLabel, axisNames(h.Rows), h.Hubs[0], strengths[0], rowCount, tall, longest)
	rowGroups := newGroupAxis(h.Rows.GroupSizes, h.GroupNames[0], longest*2/3)
	wide = min(wide, (room-rows.room()-rowGroups.room())/float64(columnCount))
	columns := newNameAxis(h.YLabel, axisNames(h.Columns), h.Hubs[1], strengths[1], columnCount, wide, longest)
	columnGroups := newGroupAxis(h.Columns.GroupSizes, h.GroupNames[1], longest*2/3).levelled(h.GroupNames[1], columns.cell)
	longestTitle := room / 2
	top, left := max(columnGroups.room(), rows.overhang(longestTitle)), max(rows.room(), columns.overhang(longestTitle))
	b := body{
		Caption: h.Caption,
		width:   min(room, left+columns.length()+max(rowGroups.room(), columns.overhang(longestTitle))),
		height:  top + rows.length() + max(columns.room(), rows.overhang(longestTitle)),
		legends: []legend{scaleLegend(h.Scale, cells.values, cells.limit, cells.colorOf), cells.missingLegend()},
		notes:   []string{h.MarkMeaning},
	}
	if cells.down < rowCount || cells.across < columnCount {
		b.notes = append(b.notes, fmt.Sprintf("Each cell is the mean of about %d × %d values.", rowCount/cells.down, columnCount/cells.across))
	}
	b.draw = func(p pen) {
		p = p.at(left, top)
		colors := make([]color.NRGBA, len(cells.values))
		for i, value := range cells.values {
			colors[i] = cells.colorOf(value)
		}
		p.grid(colors, cells.across, columns.length(), rows.length())
		h.writeInCells(p, cells, rows, columns)
		h.drawGroups(p, rows, columns, rowGroups, columnGroups)
		rows.draw(p, false, longestTitle)
		columns.draw(p.at(0, rows.length()), true, longestTitle)
	}
	return b
}
