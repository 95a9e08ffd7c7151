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
		if !m.consistent() {
			return fmt.Errorf("mark %d is inconsistent", i+1)
		}
	}
	for i, view := range w.Views {
		// A cursor is not worth refusing the file for.
		if view.Cursor != nil && !view.Cursor.consistent() {
			w.Views[i].Cursor = nil
		}
	}
	return nil
}

func (m Mark) consistent() bool {
	if m.Item == nil {
		return schemas[m.Method].Items == nil
	}
	return m.Item.Validate() == nil
}
