package param

import "biview/loaders"

// The parameters that say what the samples are, and how they are related.
var (
	AdjustDepth = define(Cleaning, "adjust-depth", "let each feature's mean and variance follow the samples' library sizes",
		func(s *Settings) *bool { return &s.Preparation.AdjustDepth }, false, Toggle())
	Samples = define(Cleaning, "samples", "a table that describes the samples",
		func(s *Settings) *string { return &s.Annotation.Samples }, "", AnyText[string]("FILE"))
	Subject = define(Cleaning, "subject", "for repeated measures, the column of --samples or --covariates that names the subjects; or ids, for each id less its last part",
		func(s *Settings) *string { return &s.Preparation.Subject }, "", AnyText[string]("COL"))
	Time = define(Cleaning, "time", "for a series, or one for each subject, the column of numbers or dates; or ids, or rows for the order of X",
		func(s *Settings) *string { return &s.Preparation.Time }, "", AnyText[string]("COL"))
	Kinship = define(Cleaning, "kinship", "relatedness of the samples or subjects: a square table with ids, or PLINK's or GCTA's files",
		func(s *Settings) *string { return &s.Preparation.Kinship }, "",
		Parsed("FILE", "", nil, func(path string) (string, bool) { return loaders.FindKinship(path), true }))
	DropSamples = define(Cleaning, "drop-samples", "leave out these samples, or those that a file lists",
		func(s *Settings) *List { return &s.Preparation.DropSamples }, "", AnyText[List]("ID,ID|FILE"))
)

// NamesSampleColumns reports whether the value is one or more columns that describe the samples.
func (p *Param) NamesSampleColumns() bool {
	return p == Adjust || p == Categorical || p == Subject || p == Time
}

// UsesSampleColumns reports whether the values analysed can depend on the table of samples.
func (s PrepareSettings) UsesSampleColumns() bool {
	return s.Adjust != "" || s.Subject != "" || s.Time != ""
}
