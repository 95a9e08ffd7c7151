package blockmodel

import (
	"bytes"
	"encoding/json"

	"biview/engine/blockmodel"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/traits"
)

// report is the --json object of blockmodel.
type report struct {
	Format   int                 `json:"format"`
	Method   blockmodel.Method   `json:"method"`
	Response blockmodel.Response `json:"response"`
	Quantity string              `json:"quantity"`
	Cells    int                 `json:"cells"`
	K        []int               `json:"k"`
	B        nested              `json:"B"`
	// X and Y give the memberships of the first two ways by name.
	X    map[string][]float64 `json:"x"`
	Y    map[string][]float64 `json:"y"`
	Ways []listedWay          `json:"ways"`
	// Sigma2 is null for a Bernoulli response.
	Sigma2 *float64 `json:"sigma2"`
	blockmodel.Score
	Converged  bool               `json:"converged"`
	RHat       float64            `json:"r_hat,omitempty"`
	Choice     *blockmodel.Choice `json:"choice,omitempty"`
	Enrichment []Enrichment       `json:"enrichment,omitempty"`
	Comparison *listedComparison  `json:"comparison,omitempty"`
	Prediction *ClassPrediction   `json:"class_prediction,omitempty"`
	Truth      *Score             `json:"score,omitempty"`
	Advice     []study.Advice     `json:"advice"`
	// Groups has the tests of each group against the traits, if there are any.
	Groups *output.Records[group] `json:"groups,omitempty"`

	result *Model
	traits *traits.Table
	// inputs, which may be nil, supply the names that are printed.
	inputs *study.Inputs
}

// listedWay describes one way of the table.
type listedWay struct {
	Name   string   `json:"name"`
	Groups []string `json:"groups"`
	// Sizes are the groups' total memberships.
	Sizes     []float64 `json:"sizes"`
	Dirichlet float64   `json:"dirichlet"`
	// Classes names the group of the other side that each group goes with.
	Classes []string `json:"classes"`
	// Memberships are given here for the ways after X and Y.
	Memberships map[string][]float64 `json:"memberships,omitempty"`
}

// listedComparison lists the features of X that keep their class, and those that change it.
type listedComparison struct {
	Levels  [2]string            `json:"levels"`
	Kept    map[string]string    `json:"kept"`
	Changed map[string][2]string `json:"changed"`
}

// nested is values that JSON shows as arrays within arrays, one deep for each size.
type nested struct {
	values []float64
	sizes  []int
}

// MarshalJSON nests the values with the last size varying fastest.
func (n nested) MarshalJSON() ([]byte, error) {
	if len(n.sizes) == 1 {
		return json.Marshal(n.values)
	}
	parts, each := make([][]byte, n.sizes[0]), len(n.values)/n.sizes[0]
	for i := range parts {
		var err error
		if parts[i], err = (nested{n.values[i*each : (i+1)*each], n.sizes[1:]}).MarshalJSON(); err != nil {
			return nil, err
		}
	}
	return append(append([]byte{'['}, bytes.Join(parts, []byte{','})...), ']'), nil
}

// Report describes the fit.
func (r *Model) Report(in *study.Inputs) method.Report { return r.report().withTraits(in) }

func (r *Model) report() report {
	fit := r.Fit
	list := report{
		Format: output.JSONFormat, Method: fit.Method, Response: fit.Response, Quantity: r.Quantity, Cells: r.Cells, K: fit.K, B: nested{fit.B, fit.K},
		X: membershipsByName(r, 0), Y: membershipsByName(r, 1), Score: fit.Score, Converged: fit.Converged, RHat: fit.RHat,
		Choice: r.Choice, Enrichment: r.Enrichment, Prediction: r.Prediction, Advice: output.OrEmpty(r.Advice()), Truth: r.score, result: r,
	}
	if fit.Response == blockmodel.Normal {
		list.Sigma2 = &fit.Sigma2
	}
	for w, way := range r.Ways {
		listed := listedWay{Name: way.Name, Groups: way.Groups, Sizes: fit.Sizes(w), Dirichlet: fit.Alpha[w][0]}
		for g := range way.Groups {
			class, _ := fit.Partner(w, g, PartnerWay(w))
			listed.Classes = append(listed.Classes, r.Ways[PartnerWay(w)].Groups[class])
		}
		if w >= 2 {
			listed.Memberships = membershipsByName(r, w)
		}
		list.Ways = append(list.Ways, listed)
	}
	if c := r.Comparison; c != nil {
		list.Comparison = &listedComparison{c.Levels, map[string]string{}, map[string][2]string{}}
		for feature, name := range r.Ways[0].Levels {
			classes := [2]string{r.Ways[1].Groups[c.Classes[0][feature][0]], r.Ways[1].Groups[c.Classes[1][feature][0]]}
			if c.Keeps(feature) {
				list.Comparison.Kept[name] = classes[0]
			} else {
				list.Comparison.Changed[name] = classes
			}
		}
	}
	return list
}

func membershipsByName(r *Model, w int) map[string][]float64 {
	named := make(map[string][]float64, len(r.Ways[w].Levels))
	for level, name := range r.Ways[w].Levels {
		named[name] = r.Fit.Memberships[w][level]
	}
	return named
}
