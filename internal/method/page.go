package method

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/output"
	"biview/internal/output/htmlreport"
	"biview/internal/study"
)

// Page is a method's own part of the HTML report. What was read, and how to repeat it, are added for it.
type Page struct {
	// Heading names the findings, as in "Bimodules", and Noun the list, if that is another word.
	Heading, Noun string
	Summary       []string
	Advice        []study.Advice
	// Opening comes before the list, which has a row for each of the Modules.
	Opening []htmlreport.Section
	List    htmlreport.Table
	Modules []htmlreport.Module
	// Methods is a paragraph to adapt for a paper, and Reference the work that it cites.
	Methods, Reference string
}

// sources lists what the exported items were computed from, the result's first.
func (e *Export) sources() []Source {
	if len(e.Marked) == 0 {
		return []Source{e.Source}
	}
	var sources []Source
	for _, m := range e.Marked {
		if !slices.ContainsFunc(sources, func(s Source) bool { return study.SameInputs(s.Settings, m.Settings) }) {
			sources = append(sources, Source{m.Settings, m.Inputs, m.Data})
		}
	}
	return sources
}

// Leading is the source of the first exported item, which the report describes.
func (e *Export) Leading() Source { return e.sources()[0] }

func (e *Export) writePage(ctx context.Context, w io.Writer, progress engine.Progress) error {
	describe := e.Page
	if describe == nil {
		describe = e.plainPage
	}
	page, err := describe(ctx)
	if err != nil {
		return err
	}
	labels := e.Leading().Labels()
	report := htmlreport.Report{
		Title: fmt.Sprintf("%s of %s and %s", page.Heading, labels[0], labels[1]), Summary: page.Summary,
		Opening: page.Opening, List: page.List, Modules: page.Modules, Progress: progress,
		Footer: "Made by biview " + e.Bundle.Provenance.Version + ". This file holds all that it shows, and needs no network.",
	}
	report.List.Title = cmp.Or(page.Noun, page.Heading)
	for i, column := range report.List.Columns {
		// The columns are shared with each module's facts.
		report.List.Columns[i].Title = relabelled(column.Title, labels)
	}
	var data []htmlreport.Block
	var onInputs []study.Advice
	for _, source := range e.sources() {
		if data = append(data, source.dataBlocks()...); source.Inputs != nil {
			report.Warnings, onInputs = append(report.Warnings, source.Inputs.OtherWarnings()...), append(onInputs, source.Inputs.Advice()...)
		}
	}
	for _, advice := range append(onInputs, page.Advice...) {
		if !advice.Warning {
			report.Summary = append(report.Summary, advice.Text)
		} else if !slices.Contains(report.Warnings, advice.Text) {
			report.Warnings = append(report.Warnings, advice.Text)
		}
	}
	report.Closing = []htmlreport.Section{{Title: "Data", Blocks: data}, {Title: "Methods", Blocks: e.methodBlocks(page)}}
	return report.Write(ctx, w)
}

// relabelled puts a side's label, if it is short, in place of the X or Y that starts a title.
func relabelled(title string, labels [2]string) string {
	const short = 12
	for side, letter := range []string{"X", "Y"} {
		if rest, ok := strings.CutPrefix(title, letter); ok && (rest == "" || rest[0] == ' ') && len(labels[side]) <= short {
			return labels[side] + strings.Replace(rest, " ", ": ", 1)
		}
	}
	return title
}

// plainPage shows the figures and the tables of a command that has no page of its own.
func (e *Export) plainPage(context.Context) (Page, error) {
	const mostRows = 1000
	blocks := FigureBlocks(e.Bundle.Figures...)
	for _, table := range e.Bundle.Tables {
		first, rows := table.Head(mostRows)
		shown := PageTable(first, nil)
		if rows > mostRows {
			shown.Title += fmt.Sprintf(": the first %d of %d", mostRows, rows)
		}
		blocks = append(blocks, shown)
	}
	page := Page{Heading: "biview " + e.command.Name + ": results"}
	if result, ok := e.Result.(Introduced); ok {
		page = result.Introduction()
	}
	page.Opening = []htmlreport.Section{{Title: "Results", Blocks: blocks}}
	return page, nil
}

func (e *Export) methodBlocks(page Page) []htmlreport.Block {
	runs := e.Bundle.Provenance.Runs
	methods := "Data: " + e.Leading().Preparation() + " " + page.Methods + " The analysis used biview " + e.Bundle.Provenance.Version + "."
	if len(runs) > 1 {
		methods += " This describes run 1; the commands below show how the others differ."
	}
	blocks := []htmlreport.Block{htmlreport.Paragraph(methods), htmlreport.Paragraph(page.Reference)}
	for i, run := range runs {
		heading, command := "To repeat it", run.Command+" --out results --formats html"
		if len(runs) > 1 {
			heading = fmt.Sprintf("To repeat run %d", i+1)
		}
		if in := e.Leading().Inputs; in != nil && in.Simulated {
			heading += ", with your own two files in place of the built-in sample, which biview opens when given none"
			command = strings.Replace(command, e.command.Name, e.command.Name+" X Y", 1)
		}
		if labels := e.Options.Labels; labels != "" {
			command += " " + output.ShellCommand("--labels", string(labels))
		}
		files := htmlreport.Table{Columns: []htmlreport.Column{{Title: "input"}, {Title: "file"}, {Title: "SHA-256"}}}
		for _, input := range run.Inputs {
			files.Rows = append(files.Rows, []string{input.Role, input.Path, input.SHA256})
		}
		blocks = append(blocks, htmlreport.Heading(heading), htmlreport.Command(command), files)
	}
	return blocks
}

// FigureBlocks puts figures in the HTML report.
func FigureBlocks(figures ...output.NamedFigure) (blocks []htmlreport.Block) {
	for _, f := range figures {
		blocks = append(blocks, htmlreport.Figure(f.Make))
	}
	return blocks
}

// PageModule starts an item's place in the HTML report.
func (item Item[M]) PageModule(title, name string, marked bool, blocks func(context.Context) ([]htmlreport.Block, error)) htmlreport.Module {
	return htmlreport.Module{Title: title + " " + strings.Replace(item.Key, "_run", " of run ", 1), Name: name, Marked: marked,
		Blocks: func(ctx context.Context) ([]htmlreport.Block, error) {
			own, err := blocks(ctx)
			if item.Inputs == nil {
				own = append(own, htmlreport.Paragraph("The data were not at hand, so whatever needs them is left out."))
			}
			if item.Note != "" {
				own = slices.Insert(own, 0, htmlreport.Block(htmlreport.Paragraph("Note: "+item.Note)))
			}
			return own, cmp.Or(err, ctx.Err())
		}}
}
