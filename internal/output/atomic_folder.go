package output

import (
	"crypto/rand"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"
	"syscall"
	"time"
)

// prepareFolder makes a folder if need be, and once in a run clears it of the drafts that killed runs left.
func prepareFolder(dir string) error {
	existing := dir
	for _, err := os.Stat(existing); err != nil && existing != filepath.Dir(existing); _, err = os.Stat(existing) {
		existing = filepath.Dir(existing)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for made := dir; made != existing; made = filepath.Dir(made) {
		syncFolder(filepath.Dir(made))
	}
	if _, done := cleared.LoadOrStore(dir, true); !done {
		removeStaleDrafts(dir)
	}
	return nil
}

var cleared sync.Map

// syncFolder makes the names in a folder survive a power cut. Windows and some network
// file systems cannot, and the files are in place all the same, so a failure is no error.
var syncFolder = func(dir string) {
	if folder, err := os.Open(dir); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
}

// machine stands for this host in the names of drafts, since nodes of a cluster share folders.
var machine = sync.OnceValue(func() string {
	host, _ := os.Hostname()
	// Containers may have the host's name, and processes of their own.
	namespace, _ := os.Readlink("/proc/self/ns/pid")
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(host+namespace)))
})

// partialName names a draft after the process that writes it.
func partialName() string {
	return fmt.Sprintf(".biview-%s-%d-%s.partial", machine(), os.Getpid(), rand.Text()[:10])
}

var partialPattern = regexp.MustCompile(`^\.biview-(?:([0-9a-f]{8})-(\d+)-)?\w+\.partial$`)

// removeStaleDrafts removes the drafts of processes that have ended. Another machine's count as such when they are old.
func removeStaleDrafts(dir string) {
	const abandonedAfter = time.Hour
	entries, _ := os.ReadDir(dir) // What cannot be listed or removed does no harm.
	for _, entry := range entries {
		match := partialPattern.FindStringSubmatch(entry.Name())
		if match == nil || !entry.Type().IsRegular() {
			continue
		}
		info, err := entry.Info()
		stale := err == nil && time.Since(info.ModTime()) > abandonedAfter
		if pid, err := strconv.Atoi(match[2]); err == nil && match[1] == machine() {
			stale = hasEnded(pid)
		}
		if stale {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

func hasEnded(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return true
	}
	defer func() { _ = process.Release() }()
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
