package output

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"biview/engine"
)

// writeGMT writes one set to a line: its name, its description and its members,
// between tabs. That is the format of GSEA and MSigDB.
func writeGMT(w io.Writer, sets []engine.FeatureSet) error {
	for _, set := range sets {
		fields := append([]string{set.Name, cmp.Or(set.Description, "na")}, set.Members...)
		for i, field := range fields {
			fields[i] = plain(field)
		}
		if _, err := fmt.Fprintln(w, strings.Join(fields, "\t")); err != nil {
			return err
		}
	}
	return nil
}
