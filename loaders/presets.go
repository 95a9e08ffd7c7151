package loaders

import (
	"slices"
	"strconv"
	"strings"

	"biview/engine"
	"biview/internal/base/heading"
	"biview/internal/base/naming"
	"biview/loaders/internal/source"
)

// recognise plans the reading of a table, by its tool's rules if its header shows which tool wrote it.
func (g *grid) recognise() *plan {
	if p := g.planCalls(); p != nil {
		return p
	}
	switch {
	case g.headed("fid", "iid", "pat", "mat", "sex", "phenotype"):
		return g.presetPlan(1, 6, engine.InRows, g.finishPLINKSamples)
	case g.hasPLINKIDs():
		return g.presetPlan(1, 2, engine.InRows, g.finishPLINKSamples)
	case g.headed("chr", "snp", "(c)m", "pos", "counted", "alt"):
		return g.presetPlan(1, 6, engine.InColumns, g.annotateIIDs)
	case g.headed("geneid", "chr", "start", "end", "strand", "length"):
		return g.presetPlan(0, 6, engine.InColumns, spanExons)
	case g.isPhenotypeBED():
		described := 4
		// QTLtools adds a group and a strand.
		if len(g.names) > 6 && slices.Contains([]string{"+", "-", "."}, g.sample[0].cells[5]) && g.profile(5).numbers == 0 {
			described = 6
		}
		return g.presetPlan(3, described, engine.InColumns, countFromOne)
	case g.headed("cladename", "ncbitaxid"), g.headed("cladename", "cladetaxid"):
		return g.presetPlan(0, 2, engine.InColumns, g.noteRanks)
	case g.headed("cladename"):
		return g.presetPlan(0, 1, engine.InColumns, g.noteRanks)
	case g.marked && g.headed("otuid"), g.names[0] == "snpid", g.names[0] == "geneid":
		return g.presetPlan(0, 1, engine.InColumns, nil)
	}
	id, others := g.chooseIDs()
	if id != noColumn && g.names[id] == "" && len(g.sample) > 2 && g.countsUp(id) {
		g.in.notef("the rows have numbers but no names, so as samples they pair with another file's only by those numbers")
	}
	if id != noColumn && !g.isText(id) && !isIDName(g.names[id]) && (g.names[id] != "" || g.header == 0) && len(g.in.options.IDColumns) == 0 {
		g.in.notef("the numbers in %s were taken for the rows' names; if they are data, give --id-columns none", naming.Quote(g.label(id)))
	}
	positions := positionColumns(g.names)
	described := g.descriptorColumns(id, others)
	p := g.newPlan(id, others, func(column int) bool { return positions[column] != "" || g.isCategorical(column) || described[column] })
	if g.isQIIMEMetadata() {
		p.samplesIn = engine.InRows
	} else if described != nil {
		p.samplesIn = engine.InColumns
	}
	return p
}

// headed reports whether the header starts with the given words.
func (g *grid) headed(words ...string) bool {
	return len(g.names) >= len(words) && slices.EqualFunc(g.names[:len(words)], words, func(name, word string) bool { return simplify(name) == word })
}

// presetPlan is for a format whose first few columns describe the rows.
func (g *grid) presetPlan(id, described int, samplesIn engine.Axis, finish func(*engine.Table)) *plan {
	p := g.formatPlan(id, func(column int) bool { return column < described }, samplesIn)
	p.finish = finish
	return p
}

// formatPlan is for a format that says which columns describe the rows.
func (g *grid) formatPlan(id int, describes func(column int) bool, samplesIn engine.Axis) *plan {
	if chosen := g.lookUp("--id-columns", g.in.options.IDColumns); len(chosen) > 0 {
		id = chosen[0]
	}
	others := slices.DeleteFunc(g.usedColumns(), func(column int) bool { return column == id })
	p := g.newPlan(id, others, describes)
	p.samplesIn = samplesIn
	return p
}

func (g *grid) isCategorical(column int) bool {
	return strings.EqualFold(record{cells: g.types}.cell(column), "categorical") || slices.Contains(g.labelColumns, column) ||
		column < len(g.in.source.Categorical) && g.in.source.Categorical[column]
}

func (g *grid) isPhenotypeBED() bool {
	if len(g.names) <= 4 || positionRole(g.names[0]) != "chr" || positionRole(g.names[1]) != "start" || positionRole(g.names[2]) != "end" {
		return false
	}
	// tensorQTL's Parquet files need not mark their header.
	return g.marked || g.in.source.Format == source.Parquet && g.isText(3) && !g.repeatsOften(3)
}

// countFromOne moves BED's starts, which count from 0, to where every other format has them.
func countFromOne(t *engine.Table) {
	if field := t.RowAnnotations.Field("start"); field != nil {
		for i, value := range field.Values {
			if start, err := strconv.ParseInt(value, 10, 64); err == nil {
				field.Values[i] = strconv.FormatInt(start+1, 10)
			}
		}
	}
}

// spanExons turns featureCounts' lists, which have an entry for each exon, into one place for each gene.
func spanExons(t *engine.Table) {
	chr, start, end := t.RowAnnotations.Field("chr"), t.RowAnnotations.Field("start"), t.RowAnnotations.Field("end")
	if chr == nil || start == nil || end == nil {
		return
	}
	for gene := range t.Rows {
		// A gene of the pseudoautosomal region has exons on X and then on Y.
		chromosomes := strings.Split(chr.Values[gene], ";")
		var places []int
		for _, list := range []string{start.Values[gene], end.Values[gene]} {
			for exon, value := range strings.Split(list, ";") {
				if place, err := strconv.Atoi(value); err == nil && exon < len(chromosomes) && chromosomes[exon] == chromosomes[0] {
					places = append(places, place)
				}
			}
		}
		chr.Values[gene] = chromosomes[0]
		if len(places) > 0 {
			start.Values[gene], end.Values[gene] = strconv.Itoa(slices.Min(places)), strconv.Itoa(slices.Max(places))
		}
		if strand := t.RowAnnotations.Field("Strand"); strand != nil {
			strand.Values[gene], _, _ = strings.Cut(strand.Values[gene], ";")
		}
	}
}

// noteRanks annotates MetaPhlAn's clades with their ranks, and points out that they overlap.
func (g *grid) noteRanks(t *engine.Table) {
	rank := engine.Field{Name: "rank", Values: make([]string, len(t.Rows)), Categorical: true}
	for i, clade := range t.Rows {
		letter, _, _ := strings.Cut(strings.TrimSpace(clade[strings.LastIndexAny(clade, "|;")+1:]), "__")
		rank.Values[i] = heading.Rank(letter)
	}
	if t.RowAnnotations == nil {
		t.RowAnnotations = g.in.annotations(t.Rows, []engine.Field{rank})
	} else {
		t.RowAnnotations.Fields = append(t.RowAnnotations.Fields, rank)
	}
	if ranks := distinctNames(rank.Values); ranks > 1 && !g.in.tidies() {
		g.in.notef("the clades are of %d ranks, and each is the sum of those below it; keep one rank to avoid counting them twice", ranks)
	}
}
