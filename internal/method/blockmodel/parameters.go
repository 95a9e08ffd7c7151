package blockmodel

import (
	"biview/engine/blockmodel"
	"biview/internal/study/param"
)

// Settings are the parameters of a blockmodel.
type Settings struct {
	Table TableSettings `json:"table"`
	K     Groups        `json:"k"`
	// Method and Response are "auto" when the table decides.
	Method    blockmodel.Method    `json:"method"`
	Response  blockmodel.Response  `json:"response"`
	ChooseBy  blockmodel.Criterion `json:"choose_by"`
	MaxK      int                  `json:"max_k"`
	Dirichlet param.List           `json:"dirichlet,omitempty"`
	Sigma2    float64              `json:"sigma2,omitempty"`
	Start     blockmodel.Start     `json:"start"`
	Starts    int                  `json:"starts"`
	BurnIn    int                  `json:"burn_in"`
	Thin      int                  `json:"thin"`
	Draws     int                  `json:"draws"`
	// TimeLimit is in minutes.
	TimeLimit float64 `json:"time_limit"`

	// Classes name a column of each side's feature table.
	Classes param.PerView[string] `json:"classes,omitzero"`
	HoldOut int                   `json:"hold_out,omitempty"`
	Compare Names                 `json:"compare,omitempty"`
	// Truth is the path of a simulation's truth.
	Truth string `json:"truth,omitempty"`
}

// TableSettings say which table a blockmodel is fitted to.
type TableSettings struct {
	// Lists are paths. With Names, they restrict the features of each side.
	Lists     param.PerView[string] `json:"lists,omitzero"`
	Names     param.PerView[Names]  `json:"names,omitzero"`
	By        string                `json:"by,omitempty"`
	Only      Names                 `json:"only,omitempty"`
	Threshold string                `json:"threshold"`
}

var section = param.NewSection[Settings]("blockmodel", "blockmodel")

// SettingsOf returns this method's part of some settings.
func SettingsOf(s param.Settings) Settings { return section.Of(s) }

// Edit changes this method's part of some settings.
func Edit(s *param.Settings, change func(*Settings)) { section.Edit(s, change) }

// The groups that concern blockmodels.
const (
	Fitting    param.Group = "Blockmodel"
	Tabulating param.Group = "Blockmodel table"
	Analysing  param.Group = "Blockmodel priors and analyses"
	Starting   param.Group = "Blockmodel starts and chains"
)

// Auto leaves a choice to the data.
const Auto = "auto"

// The rules that make a table binary. A threshold may also be a number.
const (
	NoThreshold       = "none"
	MedianThreshold   = "median"
	MeanThreshold     = "mean"
	QuartileThreshold = "quartiles"
)

// ClassesFromSets stands in place of a column, and takes the known classes from the feature sets.
const ClassesFromSets = "sets"

// The parameters that concern blockmodels.
var (
	K = param.Define(section, Fitting, "k", "groups in each way of the table",
		func(s *Settings) *Groups { return &s.K }, Auto, groupsOfWays())
	FitMethod = param.Define(section, Fitting, "method", "how to fit; auto is direct for real values and vem for binary ones",
		func(s *Settings) *blockmodel.Method { return &s.Method }, Auto, param.OneOf("NAME", Auto, blockmodel.Direct, blockmodel.VEM, blockmodel.Gibbs))
	Response = param.Define(section, Fitting, "response", "distribution of a cell; auto is bernoulli for zeros and ones",
		func(s *Settings) *blockmodel.Response { return &s.Response }, Auto, param.OneOf("NAME", Auto, blockmodel.Normal, blockmodel.Bernoulli))
	ChooseBy = param.Define(section, Fitting, "choose-by", "what an automatic k is judged by",
		func(s *Settings) *blockmodel.Criterion { return &s.ChooseBy }, blockmodel.BIC, param.OneOf("RULE", blockmodel.BIC, blockmodel.HeldOut))
	MaxK = param.Define(section, Fitting, "max-k", "the most groups that an automatic k gives a way",
		func(s *Settings) *int { return &s.MaxK }, 12, param.Whole("N", 1, blockmodel.MaxGroups))

	XList = param.Define(section, Tabulating, "x-list", "fit only the features of X that this file lists",
		func(s *Settings) *string { return &s.Table.Lists.X }, "", param.AnyText[string]("FILE")).ListsFeaturesOf(0)
	YList = param.Define(section, Tabulating, "y-list", "the same for Y",
		func(s *Settings) *string { return &s.Table.Lists.Y }, "", param.AnyText[string]("FILE")).ListsFeaturesOf(1)
	XNames = param.Define(section, Tabulating, "x-names", "fit only these features of X, and any that x-list gives",
		func(s *Settings) *Names { return &s.Table.Names.X }, "", param.AnyText[Names]("NAME,NAME"))
	YNames = param.Define(section, Tabulating, "y-names", "the same for Y",
		func(s *Settings) *Names { return &s.Table.Names.Y }, "", param.AnyText[Names]("NAME,NAME"))
	By = param.Define(section, Tabulating, "by", "correlate within each value of this sample annotation, which becomes a third way",
		func(s *Settings) *string { return &s.Table.By }, "", param.AnyText[string]("COL"))
	Only = param.Define(section, Tabulating, "only", "keep only these levels of the third way",
		func(s *Settings) *Names { return &s.Table.Only }, "", param.AnyText[Names]("LEVEL,LEVEL"))
	Threshold = param.Define(section, Tabulating, "threshold", "make the table binary: 1 where the correlation's size reaches this",
		func(s *Settings) *string { return &s.Table.Threshold }, NoThreshold, thresholds())

	Dirichlet = param.Define(section, Analysing, "dirichlet", "Dirichlet parameter of all ways or of each, in place of an estimate",
		func(s *Settings) *param.List { return &s.Dirichlet }, "",
		param.Only(param.AnyText[param.List]("A[,B]"), "numbers from 1e-6 to 1e6, with commas between", func(l param.List) bool {
			values := l.Numbers()
			return l == "" || values != nil && values[0] >= 1e-6 && values[len(values)-1] <= 1e6
		}))
	Sigma2 = param.Define(section, Analysing, "sigma2", "variance of the noise; 0 estimates it",
		func(s *Settings) *float64 { return &s.Sigma2 }, 0,
		param.Only(param.Number("V", 1e30), "0, or a number from 1e-30 to 1e30", func(v float64) bool { return v == 0 || v >= 1e-30 }))
	XClasses = param.Define(section, Analysing, "x-classes", "column of X's feature table whose known classes become its groups, or sets",
		func(s *Settings) *string { return &s.Classes.X }, "", param.AnyText[string]("COL"))
	YClasses = param.Define(section, Analysing, "y-classes", "the same for Y",
		func(s *Settings) *string { return &s.Classes.Y }, "", param.AnyText[string]("COL"))
	HoldOut = param.Define(section, Analysing, "hold-out", "refit this many times with half of the known classes hidden, and predict them",
		func(s *Settings) *int { return &s.HoldOut }, 0, param.Whole("N", 0, 1000))
	Compare = param.Define(section, Analysing, "compare", "fit two levels of the third way apart, and list the features of X that change class",
		func(s *Settings) *Names { return &s.Compare }, "",
		param.Only(param.AnyText[Names]("LEVEL,LEVEL"), "two different levels, with a comma between", func(n Names) bool {
			levels := n.Items()
			return n == "" || len(levels) == 2 && levels[0] != levels[1]
		}))
	TruthFile = param.Define(section, Analysing, "truth", "score the fit against the truth.json that simulate blocks wrote",
		func(s *Settings) *string { return &s.Truth }, "", param.AnyText[string]("FILE"))

	Start = param.Define(section, Starting, "start", "where vem and gibbs begin",
		func(s *Settings) *blockmodel.Start { return &s.Start }, blockmodel.KMeansStart,
		param.OneOf("NAME", blockmodel.KMeansStart, blockmodel.PaperStart, blockmodel.RandomStart))
	Starts = param.Define(section, Starting, "starts", "starts, of which the best is kept, or Gibbs chains",
		func(s *Settings) *int { return &s.Starts }, 10, param.Whole("N", 1, 1000))
	BurnIn = param.Define(section, Starting, "burn-in", "sweeps that a chain discards",
		func(s *Settings) *int { return &s.BurnIn }, 1000, param.Whole("N", 1, 1_000_000))
	Thin = param.Define(section, Starting, "thin", "sweeps between a chain's draws",
		func(s *Settings) *int { return &s.Thin }, 10, param.Whole("N", 1, 10_000))
	Draws = param.Define(section, Starting, "draws", "draws that a chain keeps",
		func(s *Settings) *int { return &s.Draws }, 500, param.Whole("N", 4, 100_000))
	TimeLimit = param.Define(section, Starting, "time-limit", "refuse a fit that is expected to take longer; 0 allows any",
		func(s *Settings) *float64 { return &s.TimeLimit }, 5, param.Number("MINUTES", 1e6))
)
