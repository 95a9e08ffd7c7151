package communities

// Growth implements [study.Growing]: a finder adds the two halves of the held-out test, and singular vectors.
func (*finder) Growth() int64 { return 3 }
