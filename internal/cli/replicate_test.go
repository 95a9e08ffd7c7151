package cli

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"biview/internal/study/workspace"
)

type replicationList struct {
	SharedSamples int `json:"shared_samples"`
	Warnings      []string
	Items         []struct {
		SignAgreement *float64 `json:"sign_agreement"`
		Replicated    bool
	}
}

func TestAWorkspaceOfTheFirstReleaseReplicatesWithOrWithoutItsData(t *testing.T) {
	t.Chdir("../study/workspace/testdata/release1")
	w, err := workspace.Open("bimodules.biview")
	if err != nil {
		t.Fatal(err)
	}
	views := " " + w.Settings.Input.X + " " + w.Settings.Input.Y
	got := decodeRun[replicationList](t, "replicate bimodules.biview"+views)
	if got.SharedSamples == 0 || !got.Items[0].Replicated || got.Items[0].SignAgreement == nil {
		t.Errorf("with its data: %+v", got)
	}

	for i := range w.Inputs {
		w.Inputs[i].Path = "gone-" + w.Inputs[i].Role
	}
	path := filepath.Join(t.TempDir(), "old.biview")
	var packed bytes.Buffer
	if err := errors.Join(w.File(path).Write(&packed), os.WriteFile(path, packed.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	got = decodeRun[replicationList](t, "replicate "+path+views)
	if warnings := strings.Join(got.Warnings, "\n"); !got.Items[0].Replicated || got.Items[0].SignAgreement != nil || !strings.Contains(warnings, "is a file of the first cohort") {
		t.Errorf("without its data: %+v", got)
	}
}
