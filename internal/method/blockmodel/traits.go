package blockmodel

import (
	"strings"

	"biview/internal/method"
	"biview/internal/study"
	"biview/internal/study/traits"
)

// GroupLabel tells the groups of X from those of Y, as in "X2" and "Y lipids".
func GroupLabel(way int, name string) string {
	if letter := strings.ToUpper(WayKey(way)); !strings.HasPrefix(name, letter) {
		return letter + " " + name
	}
	return name
}

// TraitModules implements [method.Modular]. Each group of X and of Y is a module
// of one side, made of the features whose first membership it is.
func (r *Model) TraitModules(in *study.Inputs) (modules []traits.Module) {
	for w, side := range in.Sides() {
		place := make(map[string]int32, len(side.Names))
		for i, name := range side.Names {
			place[name] = int32(i)
		}
		names := r.GroupNames(w, in)
		for g, levels := range r.Members(w) {
			var members [2][]int32
			for _, level := range levels {
				feature, known := place[r.Ways[w].Levels[level]]
				if !known {
					return nil
				}
				members[w] = append(members[w], feature)
			}
			if label := GroupLabel(w, r.Ways[w].Groups[g]); len(levels) > 0 {
				modules = append(modules, traits.Module{Label: label, Title: "Group " + label, Name: GroupLabel(w, names[g]), X: members[0], Y: members[1]})
			}
		}
	}
	return modules
}

func (f report) scored(e *method.Export) (all []method.Scored) {
	for i := 0; f.traits != nil && i < len(f.traits.Rows); i++ {
		row := f.traits.Rows[i]
		all = append(all, method.Scored{Source: &e.Source, Row: row, Key: row.Label, Drawn: i < e.Options.Figures})
	}
	return all
}

func (f report) withTraits(in *study.Inputs) report {
	f.inputs = in
	if f.traits = method.ReportedTraits(f.result, in); f.traits != nil {
		groups := groupColumns.Records(f.groups())
		f.Groups = &groups
	}
	return f
}
