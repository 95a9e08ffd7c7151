package output

import (
	"encoding/hex"
	"encoding/json"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
)

// manifest is the file that says how an export was made and what it holds.
type manifest struct {
	Format int `json:"format"`
	Provenance
	Files []string `json:"files"`
	// SHA256 has the checksum of each, by which a later run knows at its start whether one was edited.
	SHA256 map[string]string `json:"file_checksums"`
}

// draftManifest records the files, whose drafts come first among those given.
func (b *Bundle) draftManifest(dir string, files []File, drafts []*draft) (*draft, error) {
	record := manifest{1, b.Provenance, namesOf(files), map[string]string{}}
	for i, file := range files {
		record.SHA256[file.Name] = hex.EncodeToString(drafts[i].checksum)
	}
	return newDraft(filepath.Join(dir, manifestName(b.Name)), func(w io.Writer) error { return WriteJSON(w, record) })
}

func manifestName(bundle string) string { return bundle + ".provenance.json" }

// readManifest returns an empty manifest if dir has none that can be read.
func readManifest(dir, bundle string) manifest {
	var earlier manifest
	if text, err := os.ReadFile(filepath.Join(dir, manifestName(bundle))); err != nil || json.Unmarshal(text, &earlier) != nil {
		return manifest{}
	}
	return earlier
}

// EarlierRuns returns the runs behind the bundle of a name that dir holds, if any.
func EarlierRuns(dir, bundle string) []Run { return readManifest(dir, bundle).Runs }

// outdated lists what the manifest in dir names and this bundle does not write.
func (b *Bundle) outdated(dir string) []string {
	current := b.Names()
	var paths []string
	for _, name := range readManifest(dir, b.Name).Files {
		// The manifest may be anyone's, so trust only the names that a bundle gives.
		folder, _ := path.Split(name)
		if folder != "" && folder != "figures/" || !filepath.IsLocal(name) || slices.Contains(current, name) {
			continue
		}
		if info, err := os.Lstat(filepath.Join(dir, name)); err == nil && info.Mode().IsRegular() && b.inputAt(filepath.Join(dir, name)) == "" {
			paths = append(paths, filepath.Join(dir, name))
		}
	}
	return paths
}
