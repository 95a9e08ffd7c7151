package communities

import (
	"slices"
	"strconv"

	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/traits"
)

// TraitModules implements [method.Modular] for the significant blocks of one level.
func (c *Grouping) TraitModules(in *study.Inputs) (modules []traits.Module) {
	if c.Features(in)[0] == nil {
		return nil
	}
	for rank, b := range c.Ranked() {
		if named := (CoCommunity{ID: rank + 1, Level: c.level}); b.Significant {
			modules = append(modules, traits.Module{Label: strconv.Itoa(named.ID), Title: named.Title(), X: c.X.Members(b.XGroup), Y: c.Y.Members(b.YGroup)})
		}
	}
	return modules
}

// traitColumns leave JSON's field out for a block that was not tested.
var traitColumns = slices.Concat(output.Columns[ranked]{{Name: "sides", Value: func(r ranked) output.Cell {
	if r.traits == nil {
		return output.Cell{}
	}
	return output.TextIfAny(traits.Sides(r.traits.Scores))
}}}, method.TraitColumnsIfTested(func(r ranked) *traits.Row { return r.traits }))
