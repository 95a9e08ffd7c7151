package blockmodel

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"biview/engine/blockmodel"
	"biview/internal/base/naming"
	"biview/internal/study"
	"biview/internal/study/param"
)

// Model is a fitted blockmodel with its analyses. It holds names, so it can be shown with no data.
type Model struct {
	Settings param.Settings `json:"settings"`
	// Ways begin with X and Y.
	Ways []Way `json:"ways"`
	// Quantity says what the cells are, and Cells how many were observed.
	Quantity string             `json:"quantity"`
	Cells    int                `json:"cells"`
	Fit      *blockmodel.Result `json:"fit"`
	// Choice is nil when k was given.
	Choice     *blockmodel.Choice `json:"choice,omitempty"`
	Enrichment []Enrichment       `json:"enrichment,omitempty"`
	Comparison *Comparison        `json:"comparison,omitempty"`
	Prediction *ClassPrediction   `json:"prediction,omitempty"`
	// Notices tell what was done to make the table.
	Notices []string `json:"notices,omitempty"`

	// score is set by --truth.
	score *Score
}

// Way names one way of the table, its levels and its groups.
type Way struct {
	Name   string   `json:"name"`
	Levels []string `json:"levels"`
	Groups []string `json:"groups"`
	// Known is nil, or lists the groups that each level was known to be in.
	Known [][]int `json:"known,omitempty"`
}

// KnownNames lists the classes that a level was known to be in.
func (w Way) KnownNames(level int) string {
	if w.Known == nil {
		return ""
	}
	return strings.Join(naming.Pick(w.Groups, w.Known[level]), "; ")
}

// WayKey is what exports call a way: x, y, z, and then way4 and so on.
func WayKey(w int) string {
	if w < 3 {
		return "xyz"[w : w+1]
	}
	return "way" + strconv.Itoa(w+1)
}

// Times writes sizes as in "4×6".
func Times(sizes []int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(sizes), "[]"), " ", "×")
}

// Levels is the size of each way.
func (r *Model) Levels() []int {
	levels := make([]int, len(r.Ways))
	for w, way := range r.Ways {
		levels[w] = len(way.Levels)
	}
	return levels
}

// Size is how many cells the table would have with no gaps. As a float it cannot overflow.
func (r *Model) Size() float64 { return cellsOf(r.Levels()) }

func cellsOf(levels []int) float64 {
	cells := 1.0
	for _, n := range levels {
		cells *= float64(n)
	}
	return cells
}

// PartnerWay is the way whose groups are the classes of another's levels: Y for X, and otherwise X.
func PartnerWay(w int) int {
	if w == 0 {
		return 1
	}
	return 0
}

// Association is a level's first and second groups, each with the class of the
// partner way that it interacts with most strongly (section 4.2). Both are −1
// for a level with no second membership.
type Association struct {
	Group, Class [2]int
}

func associations(fit *blockmodel.Result, w int) []Association {
	classes := []int{-1}
	for g := range fit.K[w] {
		class, _ := fit.Partner(w, g, PartnerWay(w))
		classes = append(classes, class)
	}
	all := make([]Association, len(fit.Memberships[w]))
	for level := range all {
		first, second := fit.Leading(w, level)
		all[level] = Association{[2]int{first, second}, [2]int{classes[first+1], classes[second+1]}}
	}
	return all
}

// Associations returns those of every level of a way.
func (r *Model) Associations(w int) []Association { return associations(r.Fit, w) }

// Members lists, for each group of a way, the levels whose first membership it is, the purest first.
func (r *Model) Members(w int) [][]int {
	members := make([][]int, r.Fit.K[w])
	for level := range r.Ways[w].Levels {
		first, _ := r.Fit.Leading(w, level)
		members[first] = append(members[first], level)
	}
	weights := r.Fit.Memberships[w]
	for g, levels := range members {
		slices.SortStableFunc(levels, func(a, b int) int { return cmp.Compare(weights[b][g], weights[a][g]) })
	}
	return members
}

// BlockName joins the names of a block's groups.
func (r *Model) BlockName(block int) string {
	var names []string
	for w, g := range r.Fit.Groups(block) {
		names = append(names, r.Ways[w].Groups[g])
	}
	return strings.Join(names, " × ")
}

// Advice says what may be wrong with the fit, and what to do about it.
func (r *Model) Advice() (advice []study.Advice) {
	add := func(warning bool, format string, values ...any) {
		advice = append(advice, study.Advice{Warning: warning, Text: fmt.Sprintf(format, values...)})
	}
	fit := r.Fit
	switch {
	case fit.Method == blockmodel.Gibbs && !fit.Converged:
		add(true, "The chains disagree (R-hat %.2f, over 1.1), so their average blurs several fits. Try fewer groups, a longer --burn-in, or --method direct.", fit.RHat)
	case !fit.Converged:
		add(false, "The fit was still improving slowly when it stopped, which often means more groups than the table can tell apart.")
	}
	if r.Choice != nil && r.Choice.AtLimit {
		add(false, "The automatic k reached --max-k %d, so the table has finer structure still; a smaller k gives a coarser summary.", SettingsOf(r.Settings).MaxK)
	}
	if r.Choice != nil && len(fit.B) == 1 {
		add(true, "No groups fit the table better than its mean, once noise is allowed for. Fit a list of features of interest, or set --k.")
	}
	return advice
}
