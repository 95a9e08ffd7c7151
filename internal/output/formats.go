package output

// Format is a kind of file, named by its extension.
type Format string

// The formats that a [Bundle] can be limited to.
const (
	TSV     Format = "tsv"
	JSON    Format = "json"
	XLSX    Format = "xlsx"
	GMT     Format = "gmt"
	GraphML Format = "graphml"
	CYJS    Format = "cyjs"
	SVG     Format = "svg"
	PNG     Format = "png"
	PDF     Format = "pdf"
	HTML    Format = "html"
)

// Formats lists every format, for --formats and the export dialog alike.
var Formats = []struct {
	Format Format
	// Use says what it holds and who wants it.
	Use string
	// Usual formats are written unless others are asked for.
	Usual bool
}{
	{HTML, "a report to send, as one web page", false},
	{TSV, "tables, for R and Python", true},
	{JSON, "everything, for scripts", true},
	{XLSX, "the tables as one workbook", true},
	{GMT, "feature sets, for enrichment tools", true},
	{GraphML, "networks, for Gephi and Cytoscape", true},
	{SVG, "figures, to edit", true},
	{PNG, "figures, for slides", true},
	{PDF, "figures, for print", false},
	{CYJS, "networks with their layout, for Cytoscape", false},
}
