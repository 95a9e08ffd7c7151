// Package testenv gives tests and benchmarks the public data sets, outside
// tools and a freshly built biview.
package testenv

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

// Long skips a slow test unless BIVIEW_LONG is set. Such tests need only Go.
func Long(t testing.TB) {
	t.Helper()
	if !IsLong() {
		t.Skip("set BIVIEW_LONG=1 to run the long simulations")
	}
}

// IsLong reports whether BIVIEW_LONG is set, for tests that have a small and a full size.
func IsLong() bool { return os.Getenv("BIVIEW_LONG") != "" }

// Shared returns a path under the folder that BIVIEW_SHARED names, which holds
// data/, expected/ and baselines/. It skips the test when the variable is unset.
func Shared(t testing.TB, path ...string) string {
	t.Helper()
	root := os.Getenv("BIVIEW_SHARED")
	if root == "" {
		t.Skip("set BIVIEW_SHARED to run the tests on public data")
	}
	if !filepath.IsAbs(root) {
		root = filepath.Join(Root(t), root)
	}
	full := filepath.Join(append([]string{root}, path...)...)
	if _, err := os.Stat(full); err != nil {
		t.Fatalf("BIVIEW_SHARED: %v", err)
	}
	return full
}

// Tool returns the path of an outside program. Like [Long] it skips the test
// unless BIVIEW_LONG is set, and also when the program is not installed.
func Tool(t testing.TB, name string) string {
	t.Helper()
	Long(t)
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skipf("%s is not installed", name)
	}
	return path
}

var moduleRoot = sync.OnceValues(func() (string, error) {
	out, err := exec.Command("go", "env", "GOMOD").Output()
	return filepath.Dir(strings.TrimSpace(string(out))), err
})

// Root returns the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	root, err := moduleRoot()
	if err != nil {
		t.Fatalf("go env GOMOD: %v", err)
	}
	return root
}

var (
	buildDir string
	build    = sync.OnceValues(buildBinary)
)

// Binary returns the path of biview, built once for each test process. A
// package that calls it removes the binary by running its tests through [Main].
func Binary(t testing.TB) string {
	t.Helper()
	path, err := build()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// Main is the body of TestMain for packages that call [Binary].
func Main(m *testing.M) {
	m.Run()
	if buildDir != "" {
		_ = os.RemoveAll(buildDir) // A leftover temporary folder is no failure.
	}
}

func buildBinary() (string, error) {
	root, err := moduleRoot()
	if err != nil {
		return "", err
	}
	if buildDir, err = os.MkdirTemp("", "biview-test-"); err != nil {
		return "", err
	}
	path := filepath.Join(buildDir, "biview")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	command := exec.Command("go", "build", "-o", path, ".")
	command.Dir = root
	if out, err := command.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building biview: %w\n%s", err, out)
	}
	return path, nil
}
