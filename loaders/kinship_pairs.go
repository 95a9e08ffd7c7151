package loaders

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
)

// parseRelatedness gives NaN for a missing value, which matters only if the pair is among the samples.
func parseRelatedness(in *input, line int, cell string) (float64, error) {
	if strings.EqualFold(strings.TrimPrefix(cell, "-"), "nan") || cell == "NA" {
		return math.NaN(), nil
	}
	value, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return 0, in.lineErrorf(line, "%s is not a number", naming.Quote(cell))
	}
	return value, nil
}

// readIndexedPairs reads GCTA's lines, which start with two places in the .id file and end with a value.
func readIndexedPairs(in *input, t *engine.Table, first, width int) error {
	for line := range in.lines {
		fields := strings.Fields(line.Text)
		if len(fields) != width {
			return in.lineErrorf(line.Number, "there are %d values where %d should be", len(fields), width)
		}
		var places [2]int
		for k := range places {
			place, err := strconv.Atoi(fields[k])
			if places[k] = place - first; err != nil || places[k] < 0 || places[k] >= len(t.Rows) {
				return in.lineErrorf(line.Number, "%s is no place among the %d ids of the .id file, counted from %d", naming.Quote(fields[k]), len(t.Rows), first)
			}
		}
		value, err := parseRelatedness(in, line.Number, fields[width-1])
		if err != nil {
			return err
		}
		setRelatedness(t, places[0], places[1], value)
	}
	return nil
}

// pairColumns says where a list of pairs has its ids and values.
type pairColumns struct {
	// families are the individuals' own columns if there are none.
	families, individuals [2]int
	value, width          int
	// own is an individual's relatedness to itself.
	own float64
}

// findPairColumns recognises the header of a .kin0 or .genome file, and otherwise returns nil.
func findPairColumns(header string) *pairColumns {
	names := strings.Fields(strings.ToUpper(strings.TrimPrefix(header, "#")))
	find := func(wanted ...string) int {
		return slices.IndexFunc(names, func(name string) bool { return slices.Contains(wanted, name) })
	}
	c := &pairColumns{individuals: [2]int{find("IID1", "ID1"), find("IID2", "ID2")}, value: find("KINSHIP"), width: len(names), own: kingOfSelf}
	if c.value < 0 {
		c.value, c.own = find("PI_HAT"), 1
	}
	if min(c.individuals[0], c.individuals[1], c.value) < 0 {
		return nil
	}
	if c.families = [2]int{find("FID1"), find("FID2")}; min(c.families[0], c.families[1]) < 0 {
		c.families = c.individuals
	}
	return c
}

// parse takes pairs that are not listed to be unrelated.
func (c *pairColumns) parse(in *input) (*engine.Table, error) {
	const bytesPerPair = 32
	var families, individuals []string
	var pairs []engine.Edge
	places := map[[2]string]int32{}
	in.next()
	for line := range in.lines {
		fields := strings.Fields(line.Text)
		if len(fields) != c.width {
			return nil, in.lineErrorf(line.Number, "there are %d values under %d headings", len(fields), c.width)
		}
		var ends [2]int32
		for k := range ends {
			family, individual := fields[c.families[k]], fields[c.individuals[k]]
			place, known := places[[2]string{family, individual}]
			if !known {
				place, places[[2]string{strings.Clone(family), strings.Clone(individual)}] = int32(len(families)), int32(len(families))
				families, individuals = append(families, in.keep(family, line.Number)), append(individuals, in.keep(individual, line.Number))
			}
			ends[k] = place
		}
		value, err := parseRelatedness(in, line.Number, fields[c.value])
		if err != nil {
			return nil, err
		}
		if err := in.budget.spend(bytesPerPair); err != nil {
			return nil, in.errorf("%w", err)
		}
		pairs = append(pairs, engine.Edge{X: ends[0], Y: ends[1], Weight: value})
	}
	if pairs == nil {
		return nil, in.errorf("it lists no pairs")
	}
	t, err := newKinship(in, plinkIDs(in, families, individuals))
	if err != nil {
		return nil, err
	}
	for i := range t.Rows {
		setRelatedness(t, i, i, c.own)
	}
	for _, pair := range pairs {
		setRelatedness(t, int(pair.X), int(pair.Y), pair.Weight)
	}
	return t, nil
}
