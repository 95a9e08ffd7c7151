package bimodules

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/workspace"
)

// measure is a number that is null in JSON where it could not be measured.
func measure(name, title, meaning string, expendable int, of func(*Replicated) float64) output.Column[*Replicated] {
	return output.Column[*Replicated]{
		Name: name, Title: title, Format: "%.2f", Meaning: meaning, Listed: &output.Listing{Title: title, Decimals: 2, Expendable: expendable},
		Value: func(m *Replicated) output.Cell { return output.Number(of(m)) },
		Nested: func(m *Replicated) any {
			if math.IsNaN(of(m)) {
				return json.RawMessage("null")
			}
			return of(m)
		},
	}
}

func sideColumns(side string, of func(*Replicated) (members, missing []string)) output.Columns[*Replicated] {
	counts := func(m *Replicated) (found, all int) {
		members, missing := of(m)
		return len(members) - len(missing), len(members)
	}
	title := strings.ToUpper(side) + " found"
	return output.Columns[*Replicated]{
		{
			Name: side + "_found", Title: title, Listed: &output.Listing{Title: title, Expendable: 4},
			Meaning: "How many of its members the second cohort has, and out of how many if it lacks some.",
			Value: func(m *Replicated) output.Cell {
				found, _ := counts(m)
				return output.Int(found)
			},
			Text: func(m *Replicated) string {
				found, all := counts(m)
				if found < all {
					return fmt.Sprintf("%d/%d", found, all)
				}
				return fmt.Sprint(all)
			},
		},
		{Name: side + "_missing", Value: func(m *Replicated) output.Cell {
			found, all := counts(m)
			return output.Int(all - found)
		}},
	}
}

var replicatedID = output.Columns[*Replicated]{{
	Name: "id", Title: "id", Value: func(m *Replicated) output.Cell { return output.Text(m.Label()) },
	Text: func(m *Replicated) string { return strings.Repeat("  ", min(1, m.Part)) + m.Label() },
	Nested: func(m *Replicated) any {
		if m.Part > 0 {
			return m.Label()
		}
		return m.ID
	},
}}

// ReplicationColumns are a module's row in the printed table, replication.tsv, JSON and the explorer.
var ReplicationColumns = slices.Concat(replicatedID,
	sideColumns("x", func(m *Replicated) ([]string, []string) { return m.X, m.XMissing }),
	sideColumns("y", func(m *Replicated) ([]string, []string) { return m.Y, m.YMissing }),
	output.Columns[*Replicated]{
		measure("first_strength", "first r", "Its strength in the first cohort, which flatters, since the members were chosen there.", 3, func(m *Replicated) float64 { return m.FirstStrength }),
		measure("strength", "rms r", "Its strength in the second cohort: the root mean square correlation between the sides.", 0, func(m *Replicated) float64 { return m.Strength }),
		measure("score_r", "score r", "The correlation of the two sides' scores, with the first cohort's weights and signs. The p-value tests it.", 5, func(m *Replicated) float64 { return m.ScoreR }),
		measure("sign_agreement", "signs", "The share of its essential edges that keep their sign. Edges move together, so chance gives any share, a half on average.", 1, func(m *Replicated) float64 { return m.SignAgreement }),
		{Name: "log10_p", Title: "log10 p", Format: "%.1f", Value: func(m *Replicated) output.Cell { return output.Number(m.Log10P) }},
		{
			Name: "log10_q", Title: "log10 q", Format: "%.1f", Listed: &output.Listing{Title: "−log q", Decimals: 1, Expendable: 2, Negated: true},
			Meaning: "Minus log₁₀ of the q-value over all the modules. Above 1.3 is significant at 0.05.",
			Value:   func(m *Replicated) output.Cell { return output.Number(m.Log10Q) },
		},
		{Name: "replicated", Title: "replicated", Text: (*Replicated).Verdict, Value: func(m *Replicated) output.Cell { return output.Bool(m.Holds()) }},
		{Name: "name", Title: "name", Value: func(m *Replicated) output.Cell { return output.Text(m.Name) }},
	})

// Summary is as in "12 of 14 bimodules and 3 of 3 parts replicate".
func (r *Replication) Summary() string {
	var held, all [2]int
	for _, m := range r.Items {
		if all[min(1, m.Part)]++; m.Holds() {
			held[min(1, m.Part)]++
		}
	}
	text := fmt.Sprintf("%d of %s", held[0], naming.Counted(all[0], noun))
	if all[1] > 0 {
		text += fmt.Sprintf(" and %d of %s", held[1], naming.Counted(all[1], "part"))
	}
	return text + " replicated"
}

// Tables have a row for each module, for each edge, and for each missing member.
func (r *Replication) Tables() []output.Table {
	edges := output.TableOf("replication_edges", []string{"id", "x", "y", "first_r", "r"}, func(add func(...output.Cell)) {
		for _, m := range r.Items {
			for _, e := range m.Edges {
				add(output.Text(m.Label()), output.Text(m.X[e.X]), output.Text(m.Y[e.Y]), output.Number(e.First), output.Number(e.Second))
			}
		}
	})
	missing := output.TableOf("replication_missing", []string{"id", "side", "feature"}, func(add func(...output.Cell)) {
		for _, m := range r.Items {
			for side, names := range [][]string{m.XMissing, m.YMissing} {
				for _, name := range names {
					add(output.Text(m.Label()), output.Text(method.SideNames[side]), output.Text(name))
				}
			}
		}
	})
	return []output.Table{ReplicationColumns.Table("replication", r.Items), edges, missing}
}

// Stored implements [method.Result]. A workspace keeps a replication within the [Result] that it tests.
func (r *Replication) Stored() workspace.Result { return nil }

// replicationReport is the --json object of replicate.
type replicationReport struct {
	Format        int                         `json:"format"`
	Samples       int                         `json:"samples"`
	FirstSamples  int                         `json:"first_samples"`
	SharedSamples int                         `json:"shared_samples"`
	Warnings      []string                    `json:"warnings"`
	Items         output.Records[*Replicated] `json:"items"`

	test *Replication
}

// Report implements [method.Result].
func (r *Replication) Report(*study.Inputs) method.Report {
	return replicationReport{output.JSONFormat, r.Samples, r.FirstSamples, r.SharedSamples, output.OrEmpty(r.Warnings), ReplicationColumns.Records(r.Items), r}
}

func (l replicationReport) Tables() []output.Table { return l.test.Tables() }

func (l replicationReport) Print(w *output.Printer) {
	fmt.Fprintf(w, "%s at a false discovery rate of %g\n%d samples, against %d in the first cohort\n\n", l.test.Summary(), ReplicationFDR, l.Samples, l.FirstSamples)
	ReplicationColumns.Filled(l.test.Items).Print(w, l.test.Items)
}
