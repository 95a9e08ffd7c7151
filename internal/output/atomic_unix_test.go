//go:build unix

package output

import (
	"errors"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"biview/internal/dev/testenv"
)

// inChild runs the calling test again in a process of its own, behind a wrapper
// command if one is given, with BIVIEW_TEST_DIR set to dir.
func inChild(t *testing.T, dir string, wrapper ...string) (string, error) {
	words := slices.Concat(wrapper, []string{os.Args[0], "-test.run=^" + t.Name() + "$"})
	child := exec.Command(words[0], words[1:]...)
	child.Env = append(os.Environ(), "BIVIEW_TEST_DIR="+dir)
	out, err := child.CombinedOutput()
	return string(out), err
}

func bundleOf(text string) *Bundle {
	return &Bundle{Name: "things", Files: []File{textFile("small", text[:3]), textFile("large", text)}}
}

func TestKillInMidWriteLeavesTheEarlierFiles(t *testing.T) {
	if dir := os.Getenv("BIVIEW_TEST_DIR"); dir != "" {
		b := bundleOf("new")
		b.Files[1].Write = func(w io.Writer) error {
			_, err := w.Write(make([]byte, 1<<20))
			return errors.Join(err, syscall.Kill(os.Getpid(), syscall.SIGKILL))
		}
		mustWrite(t, b, dir, true)
	}
	dir := t.TempDir()
	mustWrite(t, bundleOf("old"), dir, false)
	before := folder(t, dir)
	if out, err := inChild(t, dir); err == nil || !strings.Contains(err.Error(), "killed") {
		t.Fatalf("the child was not killed: %v\n%s", err, out)
	}
	after := folder(t, dir)
	maps.DeleteFunc(after, func(name, _ string) bool { return strings.HasSuffix(name, ".partial") })
	if !maps.Equal(after, before) {
		t.Errorf("left %v", after)
	}
}

// overflow writes more than there is room for in dir, over an earlier export.
func overflow(t *testing.T, dir string, want syscall.Errno) {
	mustWrite(t, bundleOf("old"), dir, false)
	before := folder(t, dir)
	err := bundleOf(strings.Repeat("new", 1<<20)).Write(t.Context(), dir, true, nil)
	if !errors.Is(err, want) || !strings.Contains(err.Error(), "cannot write "+dir) || !maps.Equal(folder(t, dir), before) {
		t.Errorf("got %v, leaving %d files", err, len(folder(t, dir)))
	}
}

func TestFileSizeLimitLeavesTheEarlierFiles(t *testing.T) {
	if dir := os.Getenv("BIVIEW_TEST_DIR"); dir != "" {
		if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: 1 << 20}); err != nil {
			t.Fatal(err)
		}
		overflow(t, dir, syscall.EFBIG)
	} else if out, err := inChild(t, t.TempDir()); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestFullDiskLeavesTheEarlierFiles(t *testing.T) {
	if dir := os.Getenv("BIVIEW_TEST_DIR"); dir != "" {
		overflow(t, dir, syscall.ENOSPC)
		return
	}
	dir := t.TempDir()
	smallDisk := []string{testenv.Tool(t, "unshare"), "--map-root-user", "--mount",
		"sh", "-c", `mount -t tmpfs -o size=256k small "$0" && exec "$@"`, dir}
	if out, err := exec.Command(smallDisk[0], append(smallDisk[1:], "true")...).CombinedOutput(); err != nil {
		t.Skipf("this system does not allow a private mount: %s", out)
	}
	if out, err := inChild(t, dir, smallDisk...); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestReplacingKeepsLinksAndPermissions(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), WriteFile(link, true, textFile("", "new").Write))
	if err != nil {
		t.Fatal(err)
	}
	if info, err := os.Stat(target); err != nil || info.Size() != 3 || info.Mode().Perm() != 0o600 {
		t.Errorf("%v, %v", info, err)
	}
}
