package param

import "biview/engine"

// InputSettings name the data. With none of them set, it is the built-in sample.
type InputSettings struct {
	X       string `json:"x,omitempty"`
	Y       string `json:"y,omitempty"`
	Network string `json:"network,omitempty"`
	Table   string `json:"table,omitempty"`
}

// PrepareSettings say how two views are matched, cleaned and adjusted.
type PrepareSettings struct {
	SamplesIn   PerView[string]           `json:"samples_in"`
	IDMap       string                    `json:"id_map,omitempty"`
	ByPosition  bool                      `json:"by_position,omitempty"`
	MaxMissing  float64                   `json:"max_missing"`
	MinVarying  float64                   `json:"min_varying"`
	Transform   PerView[engine.Transform] `json:"transform"`
	Covariates  string                    `json:"covariates,omitempty"`
	Adjust      List                      `json:"adjust,omitempty"`
	Categorical List                      `json:"categorical,omitempty"`
	RemovePCs   int                       `json:"remove_pcs"`
	PCsFrom     string                    `json:"pcs_from"`
	DropSamples List                      `json:"drop_samples,omitempty"`
	AdjustDepth bool                      `json:"adjust_depth,omitempty"`
	Subject     string                    `json:"subject,omitempty"`
	Time        string                    `json:"time,omitempty"`
	Kinship     string                    `json:"kinship,omitempty"`
}

// AnnotationSettings name what helps to interpret a result.
type AnnotationSettings struct {
	Samples   string `json:"samples,omitempty"`
	XFeatures string `json:"x_features,omitempty"`
	YFeatures string `json:"y_features,omitempty"`
	Sets      List   `json:"sets,omitempty"`
	EnrichBy  List   `json:"enrich_by,omitempty"`
	NamesFrom List   `json:"names_from,omitempty"`
	// LocalDistance is in base pairs.
	LocalDistance int `json:"local_distance"`
}

// The groups that concern the input.
const (
	NetworkInput Group = "Network input"
	TableInput   Group = "Table input"
	Reading      Group = "Reading files"
	Matching     Group = "Matching samples"
	Cleaning     Group = "Cleaning and adjusting"
	Annotating   Group = "Annotations"
)

var transforms = OneOf("NAME", engine.NoTransform, engine.Log, engine.CLR, engine.Rank, engine.RankNormal, engine.TMM, engine.MedianRatio)

// The parameters that concern the input.
var (
	Network = define(NetworkInput, "network", "a bipartite network, in place of two views",
		func(s *Settings) *string { return &s.Input.Network }, "", AnyText[string]("FILE"))
	Table = define(TableInput, "table", "a ready table of interactions, in place of two views",
		func(s *Settings) *string { return &s.Input.Table }, "", AnyText[string]("FILE"))

	SamplesIn = define(Matching, "samples-in", "which way the samples run, in both files or in X and Y",
		func(s *Settings) *PerView[string] { return &s.Preparation.SamplesIn }, PerView[string]{"auto", "auto"}, perView(OneOf("AXIS", "auto", "rows", "columns")))
	IDMap = define(Matching, "id-map", "two columns of sample ids that correspond",
		func(s *Settings) *string { return &s.Preparation.IDMap }, "", AnyText[string]("FILE"))
	ByPosition = define(Matching, "by-position", "pair the samples in file order, whatever their ids",
		func(s *Settings) *bool { return &s.Preparation.ByPosition }, false, Toggle())

	MaxMissing = define(Cleaning, "max-missing", "drop a feature that is missing in a larger share of samples",
		func(s *Settings) *float64 { return &s.Preparation.MaxMissing }, engine.DefaultMaxMissing, Along(Number("SHARE", 1), Twentieths(1)...))
	MinVarying = define(Cleaning, "min-varying", "drop a feature when a smaller share of samples differ from its commonest value",
		func(s *Settings) *float64 { return &s.Preparation.MinVarying }, 0, Along(Number("SHARE", 1), Twentieths(0.5)...))
	Transform = define(Cleaning, "transform", "transform of both views, or of X and Y",
		func(s *Settings) *PerView[engine.Transform] { return &s.Preparation.Transform },
		PerView[engine.Transform]{engine.NoTransform, engine.NoTransform}, perView(transforms))
	TransformX = define(Cleaning, "transform-x", "transform of X alone",
		func(s *Settings) *engine.Transform { return &s.Preparation.Transform.X }, engine.NoTransform, transforms)
	TransformY = define(Cleaning, "transform-y", "transform of Y alone",
		func(s *Settings) *engine.Transform { return &s.Preparation.Transform.Y }, engine.NoTransform, transforms)
	Covariates = define(Cleaning, "covariates", "numeric or categorical covariates to regress out of both views",
		func(s *Settings) *string { return &s.Preparation.Covariates }, "", AnyText[string]("FILE"))
	Adjust = define(Cleaning, "adjust", "regress out only these columns of --covariates or --samples",
		func(s *Settings) *List { return &s.Preparation.Adjust }, "", AnyText[List]("COL,COL"))
	Categorical = define(Cleaning, "categorical", "covariates whose numbers are labels, such as a batch",
		func(s *Settings) *List { return &s.Preparation.Categorical }, "", AnyText[List]("COL,COL"))
	RemovePCs = define(Cleaning, "remove-pcs", "regress this many principal components out of both views, as hidden factors",
		func(s *Settings) *int { return &s.Preparation.RemovePCs }, 0, Whole("N", 0, 1000))
	PCsFrom = define(Cleaning, "pcs-from", "the view whose principal components are removed",
		func(s *Settings) *string { return &s.Preparation.PCsFrom }, "y", OneOf("VIEW", "x", "y"))

	XFeatures = define(Annotating, "x-features", "a table that describes X's features, perhaps with chr and pos, or lat and lon",
		func(s *Settings) *string { return &s.Annotation.XFeatures }, "", AnyText[string]("FILE"))
	YFeatures = define(Annotating, "y-features", "the same for Y's features",
		func(s *Settings) *string { return &s.Annotation.YFeatures }, "", AnyText[string]("FILE"))
	Sets = define(Annotating, "sets", "feature sets in GMT format, to test either side for enrichment",
		func(s *Settings) *List { return &s.Annotation.Sets }, "", AnyText[List]("FILE,FILE"))
	EnrichBy = define(Annotating, "enrich-by", "columns of the feature tables whose values are tested as sets",
		func(s *Settings) *List { return &s.Annotation.EnrichBy }, "", AnyText[List]("COL,COL"))
	NamesFrom = define(Annotating, "names-from", "columns of the feature tables that supply the names shown; each side takes the first that it has",
		func(s *Settings) *List { return &s.Annotation.NamesFrom }, "", AnyText[List]("COL,COL"))
	LocalDistance = define(Annotating, "local-distance", "features at most this many base pairs apart are local",
		func(s *Settings) *int { return &s.Annotation.LocalDistance }, 1_000_000,
		Along(Whole("BP", 0, 1_000_000_000), 1_000, 10_000, 50_000, 100_000, 500_000, 1_000_000, 5_000_000))
)
