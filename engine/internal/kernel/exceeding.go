package kernel

// Exceeding sets a mask for each row, whose bit j says whether row[j] > cut.
func Exceeding(masks []uint64, rows []Row, cut int32) {
	if masks = masks[:len(rows)]; active.exceeding != nil && len(rows) > 0 {
		active.exceeding(&masks[0], &rows[0], len(rows), cut)
		return
	}
	for i := range rows {
		masks[i] = Accumulate(&rows[i], &rows[i], nil, nil, nil, cut)
	}
}
