package engine

import "fmt"

// PValues is how the significance of correlations is computed. The empty one is [NormalPValues].
type PValues string

const (
	// NormalPValues assume normal features, and are far too small on sparse or skewed ones.
	NormalPValues PValues = "normal"
	// PermutationPValues also hold on those. Wherever reordering the samples gives a
	// heavier tail than normal theory does, they follow the reorderings' exact moments.
	PermutationPValues PValues = "permutation"
)

// Check returns an error unless p is one of the known kinds.
func (p PValues) Check() error {
	if p != "" && p != NormalPValues && p != PermutationPValues {
		return fmt.Errorf("p-values are %q; they must be %s or %s", string(p), PermutationPValues, NormalPValues)
	}
	return nil
}
