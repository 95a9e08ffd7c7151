package bimodules

import (
	"fmt"
	"slices"
	"strconv"

	"biview/engine"
	"biview/engine/replicate"
	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/study"
)

// FirstCohort is what is known of the inputs that modules were found in. Report may be nil.
type FirstCohort struct {
	Files  []study.File
	Report *engine.Report
}

// SecondCohort must have its Inputs.
type SecondCohort = method.Source

// matchFeatures returns the second cohort's data, with each member called as in the first.
func (r *Replication) matchFeatures(in *study.Inputs, modules []replicate.Module) (*engine.Dataset, error) {
	var wanted [2][]string
	for _, m := range modules {
		wanted[0], wanted[1] = append(wanted[0], m.X...), append(wanted[1], m.Y...)
	}
	data := *in.Data
	views := [2]*engine.View{&data.X, &data.Y}
	var found, swapped [2]int
	var renamed [2][]string
	for side, view := range views {
		wanted[side] = slices.Compact(slices.Sorted(slices.Values(wanted[side])))
		renamed[side], found[side] = calledAs(view.Features, wanted[side])
		_, swapped[side] = calledAs(views[1-side].Features, wanted[side])
	}
	if min(swapped[0], swapped[1]) > 2*min(found[0], found[1]) {
		return nil, fmt.Errorf("the modules' X features are in %s, and their Y features in %s; give the two files the other way round", in.Report.Y.Source, in.Report.X.Source)
	}
	for side, source := range []string{in.Report.X.Source, in.Report.Y.Source} {
		switch lacking := len(wanted[side]) - found[side]; {
		case found[side] == 0:
			return nil, fmt.Errorf("%s has none of the modules' %c features; they match by name\n  the modules: %s\n  the file: %s",
				source, "XY"[side], naming.Examples(wanted[side]), naming.Examples(views[side].Features))
		case lacking > 0:
			text := fmt.Sprintf("%s lacks %d of the modules' %d %c features, or they were dropped in cleaning; each module is tested on the rest", source, lacking, len(wanted[side]), "XY"[side])
			if lacking > found[side] {
				r.Warnings = append(r.Warnings, text)
			} else {
				r.Notices = append(r.Notices, text)
			}
		}
		views[side].Features = renamed[side]
	}
	return &data, nil
}

// calledAs gives each name the spelling that it has among the wanted ones, as sample ids are matched, and counts those found.
func calledAs(names, wanted []string) (renamed []string, found int) {
	// The marker keeps a place from being taken for a name.
	const marker = "\x00"
	places := engine.Field{Name: marker}
	for i := range names {
		places.Values = append(places.Values, marker+strconv.Itoa(i))
	}
	renamed = slices.Clone(names)
	aligned, err := (&engine.Annotations{IDs: names, Fields: []engine.Field{places}}).Align(wanted)
	if err != nil || aligned.Field(marker) == nil {
		return renamed, 0
	}
	for i, place := range aligned.Field(marker).Values {
		if place != "" {
			at, _ := strconv.Atoi(place[len(marker):])
			renamed[at], found = wanted[i], found+1
		}
	}
	return renamed, found
}

// compareSamples warns unless the cohorts are known to be separate.
func (r *Replication) compareSamples(firstIDs []string, first FirstCohort, in *study.Inputs) {
	const flatters = "the modules were chosen to fit those, so the p-values flatter them"
	if firstIDs == nil {
		r.Warnings = append(r.Warnings, "the workspace holds only the modules' members, and its data are not at hand: so the test asks for correlation of either sign, "+
			"there are no signs or edges to compare, and samples that both cohorts share cannot be noticed; put its inputs beside it for the full test")
		for _, file := range in.Files {
			isView := file.Role == "x" || file.Role == "y"
			if isView && slices.ContainsFunc(first.Files, func(f study.File) bool { return f.SHA256 != "" && f.SHA256 == file.SHA256 }) {
				r.Warnings = append(r.Warnings, fmt.Sprintf("%s is a file of the first cohort, so the cohorts share samples; %s", file.Path, flatters))
			}
		}
		return
	}
	isFirst := make(map[string]bool, len(firstIDs))
	for _, id := range firstIDs {
		isFirst[id] = true
	}
	renamed, _ := calledAs(in.Data.Samples, firstIDs)
	var shared []string
	for s, id := range renamed {
		if isFirst[id] {
			shared = append(shared, in.Data.Samples[s])
		}
	}
	if r.SharedSamples = len(shared); shared != nil {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the cohorts share %s of %d (%s); %s: leave them out with --drop-samples, unless only their ids are the same",
			naming.Counted(len(shared), "sample"), r.Samples, naming.Examples(shared), flatters))
	}
}

// compareAdjustments warns where the second cohort was left with what was taken out of the first.
func (r *Replication) compareAdjustments(first, second *engine.Report) {
	if first == nil {
		return
	}
	if first.Covariates != nil && second.Covariates == nil {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the first cohort was adjusted for %s, and this one is not, so a module may replicate through them; give its own with --covariates",
			naming.Examples(first.Covariates)))
	}
	if first.Design != nil && second.Design == nil {
		r.Warnings = append(r.Warnings, "the first cohort's samples were declared to be related, and these are taken as independent; if they are not, give --subject, --time or --kinship")
	}
}
