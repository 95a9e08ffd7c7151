package papertables

import (
	"fmt"
	"strings"

	"biview/engine/blockmodel"
	"biview/internal/base/naming"
	"biview/internal/output"
)

// Report is the --json object of simulate blocks-study.
type Report struct {
	Format int `json:"format"`
	Runs   int `json:"runs"`
	// Effort says how many starts and sweeps the fits had.
	Effort string  `json:"effort"`
	Tables []Table `json:"tables"`
}

var studySources = []string{PaperVEM, PaperMCMC, string(blockmodel.VEM), string(blockmodel.Gibbs), string(blockmodel.Direct)}

// Print writes each table with the paper's figures beside ours.
func (s Report) Print(w *output.Printer) {
	fmt.Fprintf(w, "Section 3 of Airoldi, Wang and Lin (2013): means of %s; %s.\n", naming.Counted(s.Runs, "simulation"), s.Effort)
	columns := []output.Heading{{Title: "design", Text: true}}
	for _, source := range studySources {
		columns = append(columns, output.Heading{Title: strings.ReplaceAll(source, "_", " ")})
	}
	for _, table := range s.Tables {
		fmt.Fprintf(w, "\nTable %d: %s (%s)\n", table.Number, table.Title, strings.Join(table.Measures, ", "))
		var rows [][]string
		for _, row := range table.Rows {
			rows = append(rows, studyLine(row.Design, row.Mean))
		}
		means := map[string][]float64{}
		for source, mean := range table.Mean {
			means[source] = []float64{mean}
		}
		if len(means) > 0 {
			rows = append(rows, studyLine("mean", means))
		}
		w.Table(columns, rows)
	}
}

func studyLine(design string, values map[string][]float64) []string {
	line := []string{design}
	for _, source := range studySources {
		line = append(line, strings.Trim(fmt.Sprintf("%.3f", values[source]), "[]"))
	}
	return line
}

// Table holds every figure of the study, one to a row.
func (s Report) Table() output.Table {
	return output.TableOf("study", []string{"table", "title", "design", "source", "measure", "mean", "sd"}, s.addRows)
}

func (s Report) addRows(add func(...output.Cell)) {
	for _, table := range s.Tables {
		for _, row := range table.Rows {
			for _, source := range studySources {
				for i, mean := range row.Mean[source] {
					var spread output.Cell
					if row.SD[source] != nil {
						spread = output.Number(row.SD[source][i])
					}
					add(output.Int(table.Number), output.Text(table.Title), output.Text(row.Design), output.Text(source), output.Text(table.Measures[i]), output.Number(mean), spread)
				}
			}
		}
	}
}
