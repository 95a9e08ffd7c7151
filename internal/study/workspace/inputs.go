package workspace

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/study"
	"biview/internal/study/param"
)

// origin is the folder in which a session ran, from which its relative paths start.
type origin struct {
	Absolute string `json:"absolute"`
	// Relative leads there from the workspace's folder, and so still holds when
	// a whole project is copied to another machine.
	Relative string `json:"relative"`
}

// originFor leaves empty what it cannot tell, which only narrows the later search.
func originFor(workspace string) origin {
	current, _ := os.Getwd()
	folder, _ := filepath.Abs(filepath.Dir(workspace))
	relative, _ := filepath.Rel(folder, current)
	return origin{filepath.ToSlash(current), filepath.ToSlash(relative)}
}

// relocate finds each input, and puts its present path wherever the old one stands.
func (w *Workspace) relocate(workspace string, from origin) {
	present := map[string]string{}
	update := func(files []study.File, needed bool) {
		beside := ""
		for i, input := range files {
			if input.IsCompanion() {
				// If it is not there, reading the file that it belongs with says so.
				files[i].Path = filepath.Join(beside, baseName(input.Path))
				continue
			}
			if _, seen := present[input.Path]; !seen {
				path, found, moved := from.locate(input, filepath.Dir(workspace))
				present[input.Path] = path
				if moved {
					w.Moved = append(w.Moved, fmt.Sprintf("%s has moved; using %s", from.absolute(input.Path), path))
				} else if !found && needed {
					w.missing = append(w.missing, path)
				}
			}
			files[i].Path, beside = present[input.Path], filepath.Dir(present[input.Path])
		}
	}
	update(w.Inputs, true)
	for _, mark := range w.Marks {
		update(mark.Inputs, false)
	}
	for _, s := range w.everySettings() {
		replacePaths(s, present)
	}
}

func (o origin) absolute(path string) string {
	if filepath.IsAbs(path) || strings.HasPrefix(path, "/") {
		return path
	}
	return filepath.Join(o.Absolute, path)
}

// locate looks for an input where it was, where it would be if the project had
// moved with the workspace, and by its name beside the workspace and here.
func (o origin) locate(input study.File, folder string) (path string, found, moved bool) {
	original := o.absolute(input.Path)
	if input.Path == "-" || strings.HasPrefix(input.Path, "/dev/") && !strings.HasPrefix(input.Path, "/dev/shm/") {
		// The name of a pipe means something else in this process.
		return "the pipe that was read as " + input.Role, false, false
	}
	name := baseName(input.Path)
	inProject := name
	if relative, err := filepath.Rel(filepath.FromSlash(o.Absolute), original); err == nil {
		inProject = filepath.Join(folder, o.Relative, relative)
	}
	candidates := distinctFiles(input.Path, original, inProject, filepath.Join(folder, name), name)
	if len(candidates) == 0 {
		return original, false, false
	}
	path = candidates[0]
	if len(candidates) > 1 {
		path = candidates[max(0, slices.IndexFunc(candidates, func(path string) bool { return checksum(path) == input.SHA256 }))]
	}
	return path, true, len(distinctFiles(path, original)) > 1 || len(distinctFiles(original)) == 0
}

// baseName also takes a path that was written on another system.
func baseName(path string) string { return filepath.Base(strings.ReplaceAll(path, `\`, "/")) }

// distinctFiles keeps the first of the paths to each plain file.
func distinctFiles(paths ...string) []string {
	var kept []string
	var seen []os.FileInfo
	for _, path := range paths {
		info, err := os.Stat(path)
		if err == nil && info.Mode().IsRegular() && !slices.ContainsFunc(seen, func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
			kept, seen = append(kept, path), append(seen, info)
		}
	}
	return kept
}

// checksum is empty for a file that cannot be read.
func checksum(path string) string {
	input, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = input.Close() }()
	hash := sha256.New()
	if _, err := io.Copy(hash, input); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func replacePaths(s *param.Settings, present map[string]string) {
	replace := func(path string) string { return cmp.Or(present[path], path) }
	s.Input.X, s.Input.Y = replace(s.Input.X), replace(s.Input.Y)
	for _, p := range param.All() {
		if !p.IsPath() && p != param.DropSamples {
			continue
		}
		paths := []string{p.Get(*s)}
		if strings.Contains(p.Placeholder, ",") {
			paths = param.List(paths[0]).Items()
		}
		if slices.ContainsFunc(paths, func(path string) bool { return replace(path) != path }) {
			for i, path := range paths {
				paths[i] = replace(path)
			}
			_ = p.Set(s, strings.Join(paths, ",")) // Any text is a path.
		}
	}
}

// Load loads the workspace's inputs through a loader that records checksums.
// It fails, saying which, if a file is missing or has changed, since the stored
// results would then be shown against other data. They can still be listed.
func (w *Workspace) Load(ctx context.Context, p *study.Loader, progress engine.Progress) (*study.Inputs, error) {
	if len(w.missing) > 0 {
		return nil, fmt.Errorf("cannot find %s; put the inputs beside the workspace, or open it from the folder that holds them",
			strings.Join(w.missing, " or "))
	}
	in, err := p.Load(ctx, w.Settings, progress)
	if err != nil {
		return nil, err
	}
	if changed := Changed(w.Inputs, in.Files); changed != nil {
		return nil, fmt.Errorf("%s changed after the workspace was saved; restore the original, or analyse the files afresh",
			strings.Join(changed, " and "))
	}
	for _, r := range w.Results {
		if indexed, ok := r.(Indexed); ok && study.SameData(*r.FoundWith(), w.Settings) && !indexed.BelongsTo(in) {
			return nil, errors.New("the inputs no longer give the features that the results were computed from; analyse them afresh")
		}
	}
	return in, nil
}

// Changed lists the paths that have another checksum now than they had before.
func Changed(before, now []study.File) []string {
	var changed []string
	for _, current := range now {
		differs := func(old study.File) bool {
			return old.Role == current.Role && samePlace(old, current) && old.SHA256 != "" && old.SHA256 != current.SHA256
		}
		if slices.ContainsFunc(before, differs) && !slices.Contains(changed, current.Path) {
			changed = append(changed, current.Path)
		}
	}
	return changed
}

// samePlace allows for a companion that has been packed or unpacked since, and so has another name.
func samePlace(a, b study.File) bool {
	return a.Path == b.Path || a.IsCompanion() && filepath.Dir(a.Path) == filepath.Dir(b.Path)
}
