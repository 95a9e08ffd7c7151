package engine

import (
	"context"
	"fmt"
	"strings"

	"biview/engine/internal/dependence"
	"biview/engine/internal/timestamp"
	"biview/internal/base/naming"
)

// Where no column has these names, they stand for the order of X's samples and for their ids.
const (
	fromRows = "rows"
	fromIDs  = "ids"
)

// designColumn finds the column that a flag names, for the samples that are left.
func (p *preparation) designColumn(flag, name string) (*Field, error) {
	all, _, err := p.gatherAnnotations()
	if err != nil {
		return nil, err
	}
	if field := all.Field(name); field != nil {
		return field, nil
	}
	if field := p.builtInTime(name); field != nil && (flag == "time" || name == fromRows) {
		return field, nil
	}
	if name == fromIDs {
		return p.idPrefixes(), nil
	}
	if len(all.Fields) == 0 {
		return nil, fmt.Errorf("--%s %s names a column of --samples or --covariates, and neither was given", flag, name)
	}
	return nil, fmt.Errorf("--%s: the samples have no column %s; they have %s", flag, naming.Quote(name), strings.Join(all.fieldNames(), ", "))
}

// builtInTime returns the order of X's samples or their ids as a column, if name asks for either.
func (p *preparation) builtInTime(name string) *Field {
	x := p.views[0]
	if name == fromRows {
		field := &Field{Name: name}
		for _, s := range x.samples {
			field.Values = append(field.Values, fmt.Sprint(s+1))
		}
		return field
	}
	if name == fromIDs || x.axis == InRows && name == x.table.RowTitle {
		return &Field{Name: name, Values: x.sampleIDs()}
	}
	return nil
}

// idPrefixes is each sample's id without its last part, as P07 is of P07_v2.
func (p *preparation) idPrefixes() *Field {
	field := &Field{Name: fromIDs, Values: p.views[0].sampleIDs(), Categorical: true}
	for s, id := range field.Values {
		if last := strings.LastIndexAny(id, "._-:/ "); last > 0 {
			field.Values[s] = id[:last]
		}
	}
	return field
}

// dropUnplacedSamples drops those whose subject or time is not known.
func (p *preparation) dropUnplacedSamples() error {
	if p.options.Subject != "" && p.options.Subject == p.options.Time {
		return fmt.Errorf("--subject and --time both name %s", naming.Quote(p.options.Time))
	}
	for _, setting := range []Setting{{"subject", p.options.Subject}, {"time", p.options.Time}} {
		if setting.Value == "" {
			continue
		}
		field, err := p.designColumn(setting.Flag, setting.Value)
		if err != nil {
			return err
		}
		if len(p.dropSamples(fmt.Sprintf("no %s in column %q", setting.Flag, field.Name), func(s int) bool { return field.Values[s] == "" })) == 0 {
			return fmt.Errorf("--%s: column %s is empty for every sample", setting.Flag, naming.Quote(field.Name))
		}
	}
	return nil
}

// readDesign settles the design of the samples that are left.
func (p *preparation) readDesign(ctx context.Context) error {
	p.design = dependence.Design{Samples: len(p.views[0].samples)}
	o := p.options
	if o.Subject == "" && o.Time == "" && o.Kinship == nil {
		return nil
	}
	p.report.Design = &DesignReport{Subject: o.Subject, Time: o.Time}
	subjects, err := p.readSubjects()
	if err != nil {
		return err
	}
	if err := p.readTimes(subjects); err != nil {
		return err
	}
	return p.readKinship(ctx, subjects)
}

// readSubjects returns the subjects' names.
func (p *preparation) readSubjects() ([]string, error) {
	if p.options.Subject == "" {
		return nil, nil
	}
	field, err := p.designColumn("subject", p.options.Subject)
	if err != nil {
		return nil, err
	}
	groups, names := numberLevels(field.Values)
	p.design.Subject, p.report.Design.Subjects = groups, len(names)
	switch {
	case len(names) == 1 && p.options.Time == "":
		return nil, fmt.Errorf("--subject: column %s is %s for every sample; for one subject's series, give --time", naming.Quote(field.Name), naming.Quote(names[0]))
	case len(names) == len(groups) && p.options.Kinship == nil && field.Name != fromRows:
		p.report.warnf("--subject: no two samples have the same %s, so none are taken to be related", naming.Quote(field.Name))
	}
	return names, nil
}

// numberLevels numbers the distinct values in the order that they first appear.
func numberLevels(values []string) (numbers []int, levels []string) {
	known := map[string]int{}
	for _, value := range values {
		if _, seen := known[value]; !seen {
			known[value], levels = len(levels), append(levels, value)
		}
		numbers = append(numbers, known[value])
	}
	return numbers, levels
}

func (p *preparation) readTimes(subjects []string) error {
	if p.options.Time == "" {
		return nil
	}
	field, err := p.designColumn("time", p.options.Time)
	if err != nil {
		return err
	}
	times, err := timestamp.Parse(field.Values)
	if err != nil {
		return fmt.Errorf("--time: column %s %w", naming.Quote(field.Name), err)
	}
	p.design.Time, p.timesAreDates = times.Values, times.Dates
	a, b, tied := p.design.Tie()
	if !tied {
		return nil
	}
	ids := p.views[0].sampleIDs()
	tie := fmt.Sprintf("--time: samples %s and %s both have %s %s", naming.Quote(ids[a]), naming.Quote(ids[b]), naming.Quote(field.Name), naming.Quote(field.Values[a]))
	if subjects == nil {
		return fmt.Errorf("%s; if they belong to different series, name the column that says which with --subject, or if they are unrelated but for a trend, give --subject rows", tie)
	}
	return fmt.Errorf("%s, and both are of subject %s; correct the time, or leave one out with --drop-samples", tie, naming.Quote(subjects[p.design.Subject[a]]))
}
