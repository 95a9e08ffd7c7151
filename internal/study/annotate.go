package study

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"biview/engine"
	"biview/engine/enrich"
	"biview/internal/study/param"
	"biview/loaders"
)

func (l *loading) annotate(ctx context.Context) error {
	in, s := l.inputs, l.settings.Annotation
	if err := l.describeSide(ctx, &in.X, param.XFeatures); err != nil {
		return err
	}
	if err := l.describeSide(ctx, &in.Y, param.YFeatures); err != nil {
		return err
	}
	for _, name := range s.EnrichBy.Items() {
		if in.X.Annotations.Field(name) == nil && in.Y.Annotations.Field(name) == nil {
			return fmt.Errorf("--enrich-by: the features have no column %q; give a table that has it with --x-features or --y-features", name)
		}
	}
	var sets []engine.FeatureSet
	if in.Simulated {
		sets = slices.Clone(builtin().Sets)
	}
	for _, path := range s.Sets.Items() {
		more, err := readList(ctx, l, request{role: param.Sets.Name, path: path}, loaders.ReadSets)
		if err != nil {
			return err
		}
		sets = append(sets, more...)
	}
	l.addLibrary(&in.X, sets)
	l.addLibrary(&in.Y, sets)
	if len(sets) > 0 && in.X.Library == nil && in.Y.Library == nil {
		in.Warnings = append(in.Warnings, fmt.Sprintf("no member of the sets is a measured feature: the sets have names like %q, and the data like %q; "+
			"a feature table with a column of the sets' names lets them match", strings.Join(sets[0].Members[:min(1, len(sets[0].Members))], ""), in.X.Names[0]))
	}
	l.matchChromosomes()
	return nil
}

// describeSide adds the table that a parameter names. Its fields go before those that the data file carried.
func (l *loading) describeSide(ctx context.Context, side *Side, table *param.Param) error {
	if path := table.Get(l.settings); path != "" && side.Names != nil {
		given, err := read(ctx, l, request{role: table.Name, path: path, knownIDs: side.Annotations.IDs}, loaders.ReadAnnotations)
		if err != nil {
			return err
		}
		aligned, err := given.Align(side.Annotations.IDs)
		if err != nil {
			return err
		}
		l.note(aligned.Notices...)
		for _, field := range side.Annotations.Fields {
			if aligned.Field(field.Name) == nil {
				aligned.Fields = append(aligned.Fields, field)
			}
		}
		side.Annotations = aligned
	}
	side.Positions, side.Places = positionsOf(side.Annotations), placesOf(side.Annotations)
	return nil
}

func (l *loading) addLibrary(side *Side, sets []engine.FeatureSet) {
	names, by := namesForSets(side.Annotations, sets)
	for _, name := range l.settings.Annotation.EnrichBy.Items() {
		if field := side.Annotations.Field(name); field != nil {
			sets = slices.Concat(sets, enrich.SetsOfField(names, *field))
		}
	}
	if len(sets) == 0 {
		return
	}
	if library := enrich.New(names, sets); library.Matched > 0 {
		side.Library = library
		l.note(fmt.Sprintf("%s: %d of the sets' %d names matched measured features%s, in %d sets", side.Label, library.Matched, library.Names, by, library.Sets))
	}
}

// namesForSets returns the features' own names, or an annotation such as a gene
// symbol if the sets know many more of the features by that.
func namesForSets(a *engine.Annotations, sets []engine.FeatureSet) (names []string, by string) {
	if len(sets) == 0 || len(a.Fields) == 0 {
		return a.IDs, ""
	}
	members := map[string]bool{}
	for _, set := range sets {
		for _, member := range set.Members {
			members[member] = true
		}
	}
	known := func(names []string) int {
		found := map[string]bool{}
		for _, name := range names {
			if members[name] {
				found[name] = true
			}
		}
		return len(found)
	}
	// Numbers in a column of positions match a few numeric gene ids by chance.
	names, most := a.IDs, max(2*known(a.IDs), min(len(members), len(a.IDs))/4)
	for _, field := range a.Fields {
		if n := known(field.Values); n > most {
			names, most, by = slices.Clone(field.Values), n, fmt.Sprintf(" by their column %q", field.Name)
		}
	}
	for i, name := range names {
		if name == "" && by != "" {
			names[i] = a.IDs[i]
		}
	}
	return names, by
}
