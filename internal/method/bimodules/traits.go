package bimodules

import (
	"slices"

	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/traits"
)

// TraitModules implements [method.Modular] for the listed bimodules and their parts.
func (r *Result) TraitModules(in *study.Inputs) (modules []traits.Module) {
	for _, b := range r.Modules() {
		if !method.BelongsTo(b, in) {
			return nil
		}
		modules = append(modules, traits.Module{Label: b.Label(), Title: b.Title(), X: b.X, Y: b.Y})
	}
	return modules
}

// addTraits gives a module and its parts the tests that rowOf finds for them, if any.
func (d *described) addTraits(rowOf func(members [2][]int32) *traits.Row) {
	d.traits = rowOf([2][]int32{d.X, d.Y})
	if top, ok := d.traits.Top(); ok {
		d.name.Trait = top.Name
	}
	for i := range d.parts {
		d.parts[i].addTraits(rowOf)
	}
}

var scoreFacts = slices.Concat(output.Columns[described]{{
	Name: "sides", Title: "sides", Meaning: "Whether most members of X and most of Y move together or apart.",
	Value: func(d described) output.Cell { return output.TextIfAny(d.sides) },
}}, method.TraitColumns(func(d described) *traits.Row { return d.traits }))

// In tables these come last of all, and elsewhere among the rest.
var (
	scoreFactsInTables  = output.Through(scoreFacts.In(output.InTables), (*exported).description)
	scoreFactsElsewhere = scoreFacts.In(output.InJSON)
)

// addTraitsTo gives each exported module its tests.
func addTraitsTo(all []*exported, scored []method.Scored) {
	for i, b := range all {
		b.scored = scored[i]
		// A bimodule's parts follow it.
		own := &traits.Table{}
		for _, s := range scored[i:min(len(scored), i+1+len(b.Parts))] {
			if s.Row != nil {
				own.Rows = append(own.Rows, s.Row)
			}
		}
		b.addTraits(own.Row)
	}
}
