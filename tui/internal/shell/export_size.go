package shell

import (
	"context"
	"fmt"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/output"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/jobs"
	"biview/views"
)

// refresh sizes the chosen scope in every format, so that ticking one needs no work.
func (d *exportDialog) refresh() {
	if d.sizing == d.scope {
		return
	}
	request, data, err := d.shell.exportRequest(d.exporter, d.scopes[d.scope])
	if err != nil {
		return
	}
	request.Options.Formats, d.sizing, d.forecast = param.List(""), d.scope, nil
	command := d.exporter.Method().Commands[0]
	jobs.Run(d.job, "sizing the export", func(ctx context.Context, progress engine.Progress, _ func(output.Forecast)) (output.Forecast, error) {
		bundle, err := data.newExport(ctx, command, request, progress)
		if err != nil {
			return nil, err
		}
		bundle.Files = append(bundle.Files, output.File{Name: command.Name + workspace.Extension})
		return bundle.Forecast(ctx)
	}, func(forecast output.Forecast) { d.forecast = forecast })
}

// closed implements [closer].
func (d *exportDialog) closed() { d.job.Cancel() }

// drawSize ends a format's size at a column. Figures, which would have to be drawn to be sized, are counted.
func (d *exportDialog) drawSize(c canvas.Canvas, right, y int, format output.Format) {
	amount, style := d.forecast[format], views.Muted
	text := amount.Size()
	switch {
	case amount.Files == 0 || format == output.HTML:
		return
	case !format.IsMeasured():
		text = views.Plural(amount.Files, "file")
	case amount.IsLarge():
		style = views.Warning
	}
	c.Text(right-canvas.Width(text), y, text, style)
}

// total says how large the export is, and how a large one gets smaller.
func (d *exportDialog) total() (string, canvas.Style) {
	chosen := d.chosen()
	if format := fileFormat(d.path()); format != "" {
		return "one " + string(format) + " file", views.Plain
	} else if d.forecast == nil && d.job.Busy() {
		return "working it out…", views.Muted
	} else if d.forecast == nil || chosen == nil {
		return "", views.Plain
	}
	total := d.forecast.Total(chosen...)
	if !total.IsLarge() {
		return total.String(), views.Plain
	}
	largest := chosen[0]
	for _, format := range chosen {
		if d.forecast[format].Bytes > d.forecast[largest].Bytes {
			largest = format
		}
	}
	return fmt.Sprintf("%s; without %s, %s", total, largest, output.Amount{Bytes: total.Bytes - d.forecast[largest].Bytes}.Size()), views.Warning
}

// largeExportNotice is for an export that a command started, with no dialog to show its size.
func largeExportNotice(forecast output.Forecast) string {
	if !forecast.Total().IsLarge() {
		return ""
	}
	return fmt.Sprintf("Writing %s (%s). x stops it, and e chooses less.", forecast.Total(), forecast.Bulk())
}
