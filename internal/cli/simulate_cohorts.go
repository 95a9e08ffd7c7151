package cli

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/method/bimodules"
	"biview/internal/output"
	"biview/sample"
)

// cohortSize is the number of samples in each simulated cohort.
const cohortSize = 150

func newSimulateCohorts() *cobra.Command {
	return newSimulator(&cobra.Command{
		Use:   "cohorts --out DIR",
		Short: "A small study with traits and a second cohort, as in the tutorial",
		Long: "Five modules are planted as by simulate joined. One follows a disease, one a dose and one a diet; none follows age or sex; " +
			"and the last is absent from the second cohort. It writes x.tsv, y.tsv, samples.tsv and truth.json, and x2.tsv and y2.tsv for the second cohort.",
		Example: "  biview simulate cohorts --out study\n  biview bimodules study/x.tsv study/y.tsv --samples study/samples.tsv --out results\n" +
			"  biview replicate results/bimodules.biview study/x2.tsv study/y2.tsv",
	}, simulateCohorts)
}

func simulateCohorts(ctx context.Context, j *job) error {
	if j.out == "" {
		return usagef("simulate needs --out DIR")
	}
	planted, err := sample.Joined(ctx, sample.JoinedOptions{Samples: 2 * cohortSize, XFeatures: 150, YFeatures: 90, Modules: 5, SizeRatio: 2, Seed: j.settings.Seed})
	if err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(j.settings.Seed, 0))
	x, y, secondY := cohort(planted.X, 0), cohort(planted.Y, 0), cohort(planted.Y, 1)
	order := random.Perm(cohortSize)
	for _, feature := range planted.Targets[len(planted.Targets)-1].Y {
		row := secondY.Values[int(feature)*cohortSize:][:cohortSize]
		copy(row, naming.Pick(row, order))
	}
	err = writeSimulation(ctx, j, bimodules.TruthOf(planted), viewTable("x", x), viewTable("y", y), simulatedTraits(x, planted.Targets, random),
		viewTable("x2", cohort(planted.X, 1)), viewTable("y2", secondY))
	if err != nil {
		return err
	}
	return j.print(ctx, simulatedCohorts{output.JSONFormat, j.inOut("x.tsv"), j.inOut("y.tsv"), j.inOut("samples.tsv"), j.inOut("x2.tsv"), j.inOut("y2.tsv")})
}

// cohort is the first (0) or second (1) half of a view's samples.
func cohort(view *engine.Table, half int) *engine.Table {
	t := &engine.Table{Rows: view.Rows, Columns: view.Columns[half*cohortSize:][:cohortSize]}
	for row := range view.Rows {
		t.Values = append(t.Values, view.Values[row*len(view.Columns)+half*cohortSize:][:cohortSize]...)
	}
	return t
}

// simulatedTraits makes three traits from noisy copies of the first three modules' factors, and two from noise.
func simulatedTraits(x *engine.Table, targets []sample.Target, random *rand.Rand) output.Table {
	var causes [3][]float64
	for k := range causes {
		causes[k] = make([]float64, cohortSize)
		members := targets[k].X
		for _, feature := range members {
			row := x.Values[int(feature)*cohortSize:][:cohortSize]
			floats.AddScaled(causes[k], math.Copysign(1/float64(len(members)), floats.Dot(row, causes[k])), row)
		}
		for s := range causes[k] {
			causes[k][s] += float64(0.5 * random.NormFloat64())
		}
	}
	var rows [][]output.Cell
	for s, id := range x.Columns {
		disease, diet := "control", []string{"fish", "meat", "vegan"}[max(0, min(2, int(math.Floor(causes[2][s]/0.8+1.5))))]
		if causes[0][s] > 0 {
			disease = "case"
		}
		rows = append(rows, []output.Cell{output.Text(id), output.Text(disease), output.Int(int(max(0, 50+float64(20*causes[1][s])))), output.Text(diet),
			output.Int(20 + random.IntN(55)), output.Text([]string{"female", "male"}[random.IntN(2)])})
	}
	return output.TableOf("samples", []string{"sample", "disease", "dose", "diet", "age", "sex"}, func(add func(...output.Cell)) {
		for _, row := range rows {
			add(row...)
		}
	})
}

// simulatedCohorts is the --json object of simulate cohorts.
type simulatedCohorts struct {
	Format  int    `json:"format"`
	X       string `json:"x"`
	Y       string `json:"y"`
	Samples string `json:"samples"`
	SecondX string `json:"second_x"`
	SecondY string `json:"second_y"`
}

func (s simulatedCohorts) Print(w *output.Printer) {
	fmt.Fprintf(w, "Planted 5 modules. To explore them:\n  %s\nand then press t for their traits, and R to test them on %s and %s.\n",
		output.ShellCommand("biview", s.X, s.Y, "--samples", s.Samples), s.SecondX, s.SecondY)
}
