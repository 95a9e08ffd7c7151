package method

import (
	"fmt"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/output/figure"
	"biview/views"
)

// Labels are what figures and the HTML report call X and Y.
func (s Source) Labels() [2]string {
	if given := s.Settings.Export.Labels.Items(); len(given) == 2 {
		return [2]string(given)
	}
	labels := [2]string{"X", "Y"}
	for i, side := range s.Inputs.Sides() {
		if side != nil && !strings.EqualFold(side.Label, labels[i]) {
			labels[i] = side.Label
		}
	}
	return labels
}

// Caption heads a figure of these data, and says what was done to them.
func (s Source) Caption(title, subtitle string) figure.Caption {
	labels := s.Labels()
	return figure.Caption{Title: title, Subtitle: subtitle, XLabel: labels[0], YLabel: labels[1], Transform: s.Preparation()}
}

var transformWords = map[engine.Transform]string{
	"": "untransformed", engine.NoTransform: "untransformed", engine.Log: "log-transformed", engine.CLR: "as centred log ratios",
	engine.Rank: "as ranks", engine.RankNormal: "as rank-normal scores",
	engine.TMM: "as log2 counts per million (TMM)", engine.MedianRatio: "as log2 counts per million (median of ratios)",
}

func transformed(t engine.Transform) string {
	if words, ok := transformWords[t]; ok {
		return words
	}
	return "transformed by " + string(t)
}

// Preparation says in a sentence or two what the values are, and what was done to them.
func (s Source) Preparation() string {
	switch input := s.Settings.Input; {
	case input.Network != "":
		return "Edge weights as read, untransformed."
	case input.Table != "":
		return "Values as read."
	}
	labels, transforms := s.Labels(), s.Settings.Preparation.Transform
	text, report := "", (*engine.Report)(nil)
	if s.Inputs != nil && s.Inputs.Report != nil {
		report, text = s.Inputs.Report, views.Plural(s.Inputs.Report.Samples, "sample")+"; "
		if transforms.X, transforms.Y = report.X.Transform, report.Y.Transform; s.Inputs.Simulated {
			text = views.Count(report.Samples) + " simulated samples; "
		}
	}
	if x, y := transformed(transforms.X), transformed(transforms.Y); x == y {
		text += fmt.Sprintf("%s and %s %s", labels[0], labels[1], x)
	} else {
		text += fmt.Sprintf("%s %s, %s %s", labels[0], x, labels[1], y)
	}
	if adjustments := s.adjustments(report); adjustments != nil {
		text += "; adjusted for " + strings.Join(adjustments, ", ")
	}
	if report != nil && report.Design != nil {
		text += "; decorrelated for " + strings.Join(relations(report.Design), " and ")
	}
	return text + "."
}

// relations lists the ways in which samples were declared not to be independent.
func relations(d *engine.DesignReport) (list []string) {
	if d.Subject != "" {
		list = append(list, fmt.Sprintf("repeated measures of %s (%s)", views.Plural(d.Subjects, "subject"), d.Subject))
	}
	if d.Time != "" {
		list = append(list, "time ("+d.Time+")")
	}
	if d.Kinship != "" {
		list = append(list, "kinship")
	}
	return list
}

// adjustments lists what was regressed out. Without a report, only the settings can tell.
func (s Source) adjustments(report *engine.Report) (list []string) {
	const named = 6
	p := s.Settings.Preparation
	covariates := p.Adjust.Items()
	if report != nil {
		covariates = report.Covariates
	} else if covariates == nil && p.Covariates != "" {
		covariates = []string{"covariates"}
	}
	if list = append(list, covariates...); len(list) > named {
		list = []string{naming.Counted(len(list), "covariate")}
	}
	if p.RemovePCs > 0 {
		list = append(list, naming.Counted(p.RemovePCs, "principal component"))
	}
	return list
}
