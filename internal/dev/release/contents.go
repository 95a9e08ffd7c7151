package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// entry is a file of an archive.
type entry struct {
	name    string
	mode    os.FileMode
	content []byte
}

// builder makes the contents of the archives.
type builder struct{ version, scratch string }

func (b builder) build(system, arch string) (string, error) {
	path := filepath.Join(b.scratch, "biview.exe")
	_, err := printed(system, arch, "go", "build", "-trimpath", "-o", path,
		"-ldflags", "-s -w -X biview/internal/base/version.release="+b.version, ".")
	return path, err
}

// program returns the executable for a platform, and the licences of what is linked into it.
func (b builder) program(system, arch string) ([]entry, error) {
	path, err := b.build(system, arch)
	if err != nil {
		return nil, err
	}
	executable, err := os.ReadFile(path)
	notices, noticeErr := licences(system, arch)
	name := "biview"
	if system == "windows" {
		name += ".exe"
	}
	return []entry{{name, 0o755, executable}, {"THIRD-PARTY-LICENSES", 0o644, notices}}, errors.Join(err, noticeErr)
}

// manuals returns what is the same in every archive.
func (b builder) manuals() ([]entry, error) {
	biview, err := b.build("", "")
	if err != nil {
		return nil, err
	}
	var entries []entry
	for _, generated := range [][2]string{
		{"man/biview.1", "man"},
		{"completions/biview.bash", "completion bash"},
		{"completions/_biview", "completion zsh"},
		{"completions/biview.fish", "completion fish"},
		{"completions/biview.ps1", "completion powershell"},
	} {
		text, err := printed("", "", biview, strings.Fields(generated[1])...)
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry{generated[0], 0o644, text})
	}
	for _, path := range matching(".", "LICENSE", "README.md", "docs/*.md", "docs/*.png", "workflow/Snakefile", "workflow/slurm/*") {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry{filepath.ToSlash(path), 0o644, text})
	}
	return entries, nil
}

// licences joins the licences of Go and of every module in the program.
func licences(system, arch string) ([]byte, error) {
	list, err := printed(system, arch, "go", "list", "-deps", "-f",
		`{{if .Standard}}Go {{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Dir}}{{end}}`, ".")
	if err != nil {
		return nil, err
	}
	var notices bytes.Buffer
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(list)))) {
		module, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		// FreeType keeps its licence's text in a folder.
		paths := matching(dir, "LICEN[CS]E*", "COPYING*", "NOTICE*", "licenses/ftl.txt")
		if paths == nil {
			fmt.Fprintf(&notices, "==== %s ====\n\nSee the module's own pages.\n\n", module)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(&notices, "==== %s: %s ====\n\n%s\n", module, filepath.Base(path), text)
		}
	}
	return notices.Bytes(), nil
}

// matching lists the files under dir that match any of the patterns.
func matching(dir string, patterns ...string) []string {
	var paths []string
	for _, pattern := range patterns {
		names, _ := fs.Glob(os.DirFS(dir), pattern) // Only a malformed pattern fails.
		for _, name := range names {
			if info, err := os.Stat(filepath.Join(dir, name)); err == nil && !info.IsDir() {
				paths = append(paths, filepath.Join(dir, name))
			}
		}
	}
	return paths
}
