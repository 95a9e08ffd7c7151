package workspace

import (
	"errors"
	"fmt"

	"biview/internal/study/param"
)

// validate refuses what would make the explorer index out of range. The file's
// checksum catches accidents, so this is for files that were edited.
func (w *Workspace) validate() error {
	for _, s := range w.everySettings() {
		if *s == (param.Settings{}) {
			return errors.New("settings are missing")
		}
	}
	for _, r := range w.Results {
		if err := r.Validate(); err != nil {
			return err
		}
	}
	for i, m := range w.Marks {
		if m.Item == nil && schemas[m.Method].Items != nil || m.Item != nil && m.Item.Validate() != nil {
			return fmt.Errorf("mark %d is inconsistent", i+1)
		}
	}
	return nil
}
