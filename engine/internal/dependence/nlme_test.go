package dependence

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/internal/dev/testenv"
)

// fitInR prints, for each column of y, lme4's share of subjects, and then nlme's
// fits of continuous-time autoregression with a nugget: its share of subjects, and
// its correlation one unit of time apart.
const fitInR = `suppressMessages({library(lme4); library(nlme)})
d <- read.table(file("stdin"))
names(d)[1:3] <- c("subject", "time", "age")
for (column in 4:ncol(d)) {
	d$y <- d[[column]]
	v <- as.data.frame(VarCorr(suppressMessages(lmer(y ~ age + (1 | subject), d))))$vcov
	m <- lme(y ~ age, d, random = ~ 1 | subject, correlation = corExp(c(2, 0.3), ~ time | subject, nugget = TRUE), control = lmeControl(returnObject = TRUE))
	between <- as.numeric(getVarCov(m))
	p <- coef(m$modelStruct$corStruct, unconstrained = FALSE)
	cat(v[1] / sum(v), between / (between + m$sigma^2), (1 - p[2]) * exp(-1 / p[1]), "\n")
}`

// recorded is what fitInR prints, with R 4.2.2, lme4 1.1.31 and nlme 3.1.162.
const recorded = `
0.1329935 0.03038249 0.4441146
0.206526 0.07111412 0.4298649
0.2461815 1.423045e-07 0.4725233
0.3713528 0.080188 0.7283087
0.3940906 0.3039795 0.4250663
0.3285264 0.2420188 0.2949261
0.6059533 0.5060482 0.6162118
0.6619058 0.5552924 0.6146206
0.5862931 0.5606004 0.2717337
0.7125611 0.6746737 0.4659138
0.694958 0.6505615 0.5333585
0.7594078 0.671296 0.5956795`

func simulateVisits() (d *Design, age []float64, features [][]float64) {
	const subjects, count = 40, 12
	random := rand.New(rand.NewPCG(9, 9))
	d, features = &Design{}, make([][]float64, count)
	for subject := range subjects {
		effects, state, time := normals(random, count), normals(random, count), 0.0
		for range 6 + subject%9 {
			gap := []float64{0.5, 1, 1, 3}[random.IntN(4)]
			time += gap
			d.Subject, d.Time, age = append(d.Subject, subject), append(d.Time, time), append(age, random.NormFloat64())
			for f := range features {
				decay := math.Pow(0.4+0.1*float64(f%4), gap)
				state[f] = decay*state[f] + math.Sqrt(1-decay*decay)*random.NormFloat64()
				features[f] = append(features[f], 0.15*float64(f)*effects[f]+state[f]+0.3*float64(f%3)*random.NormFloat64()+age[len(age)-1])
			}
		}
	}
	d.Samples = len(age)
	return d, age, features
}

func compareWithR(t *testing.T, printed string) {
	d, age, features := simulateVisits()
	basis := randomBasis(nil, 1, d.Samples)
	floats.AddScaled(age, -floats.Dot(age, basis[0]), basis[0])
	floats.Scale(1/floats.Norm(age, 2), age)
	basis = append(basis, age)
	fit := func(d *Design) []Fit {
		fits, err := NewModel(d, basis, nil).WhitenFeatures(t.Context(), filterAll(features, diagonal{}), nil)
		if err != nil {
			t.Fatal(err)
		}
		return fits
	}
	alone, inTime := fit(&Design{Samples: d.Samples, Subject: d.Subject}), fit(d)
	var worst [3]float64
	for f, line := range strings.Split(strings.TrimSpace(printed), "\n") {
		var want [3]float64
		if _, err := fmt.Sscan(line, &want[0], &want[1], &want[2]); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		for k, got := range []float64{alone[f].Subject, inTime[f].Subject, (1 - inTime[f].Nugget) * inTime[f].Rho} {
			worst[k] = max(worst[k], math.Abs(got-want[k]))
		}
	}
	// Alone, a share is within half a step of its grid. In time it trades against a slow decay, along a flat ridge.
	if t.Logf("largest differences: %.3f", worst); worst[0] > 0.016 || worst[1] > 0.08 || worst[2] > 0.05 {
		t.Error("the fits are not R's")
	}
}

func TestSharesAreThoseRecordedFromR(t *testing.T) { compareWithR(t, recorded) }

func TestSharesAreThoseOfLme4AndNlme(t *testing.T) {
	command := exec.CommandContext(t.Context(), testenv.Tool(t, "Rscript"), "-e", strings.ReplaceAll(fitInR, "\t", ""))
	d, age, features := simulateVisits()
	var table strings.Builder
	for s := range d.Samples {
		fmt.Fprint(&table, d.Subject[s], d.Time[s], age[s])
		for _, feature := range features {
			fmt.Fprint(&table, " ", feature[s])
		}
		table.WriteByte('\n')
	}
	command.Stdin = strings.NewReader(table.String())
	printed, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("\n%s", printed)
	compareWithR(t, string(printed))
}
