package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"biview/internal/dev/testenv"
)

func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	out, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", program, args, err, out)
	}
	return string(out)
}

// analyses checks that a program works on files, away from the checkout.
func analyses(t *testing.T, biview string) {
	t.Helper()
	t.Chdir(t.TempDir())
	run(t, biview, "simulate", "bimodules", "--x-features", "200", "--y-features", "100", "--targets", "5", "--out", "data")
	run(t, biview, "bimodules", "data/x.tsv", "data/y.tsv", "--out", "results", "--figures", "1")
	if figures, _ := filepath.Glob("results/figures/*-network.png"); len(figures) != 1 {
		t.Errorf("drew %v", figures)
	}
}

func TestArchiveWorksOutsideTheCheckout(t *testing.T) {
	tar, sha256sum, out := testenv.Tool(t, "tar"), testenv.Tool(t, "sha256sum"), t.TempDir()
	t.Chdir(testenv.Root(t))
	if err := release("v9.8.7", []string{runtime.GOOS + "/" + runtime.GOARCH}, out); err != nil {
		t.Fatal(err)
	}
	t.Chdir(out)
	folder := "biview-v9.8.7-" + runtime.GOOS + "-" + runtime.GOARCH
	run(t, sha256sum, "--check", "SHA256SUMS")
	run(t, tar, "-xzf", folder+".tar.gz")
	for name, want := range map[string]string{
		"man/biview.1": "biview v9.8.7", "completions/biview.bash": "complete", "completions/_biview": "#compdef biview",
		"LICENSE": "MIT", "THIRD-PARTY-LICENSES": "gonum.org/v1/gonum", "workflow/Snakefile": "rule merge", "docs/outputs.md": ".biview",
	} {
		if text, err := os.ReadFile(filepath.Join(folder, name)); err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %q: %v", name, want, err)
		}
	}
	biview := filepath.Join(out, folder, "biview")
	if version := run(t, biview, "--version"); !strings.Contains(version, "v9.8.7") {
		t.Errorf("the version is %q", version)
	}
	analyses(t, biview)
}

func TestGoInstallWorksOutsideTheCheckout(t *testing.T) {
	testenv.Long(t) // It links the whole program.
	bin := t.TempDir()
	t.Setenv("GOBIN", bin)
	t.Chdir(testenv.Root(t))
	run(t, "go", "install", ".")
	analyses(t, filepath.Join(bin, "biview"))
}

func TestZipHoldsItsEntries(t *testing.T) {
	var packed bytes.Buffer
	if err := packZip(&packed, "folder", []entry{{"man/page", 0o644, []byte("text")}}); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		t.Fatal(err)
	}
	if text, err := fs.ReadFile(archive, "folder/man/page"); err != nil || string(text) != "text" {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestVersionMustBeSemantic(t *testing.T) {
	for _, version := range []string{"", "1.0", "v1.0.0 -X x=y", "../v1.0.0"} {
		if err := release(version, nil, t.TempDir()); err == nil || !strings.Contains(err.Error(), "version must be") {
			t.Errorf("%q: %v", version, err)
		}
	}
}
