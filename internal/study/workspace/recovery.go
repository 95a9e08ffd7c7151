package workspace

import (
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"biview/internal/study/param"
)

// Recovery keeps a session's unsaved marks in a workspace file of its own, so
// that quitting, a dropped connection or a crash does not lose them. Sessions on
// the same inputs find each other's files. Its calls must not overlap.
type Recovery struct {
	// prefix starts the names of the files of all sessions on these inputs.
	folder, prefix, path string
	// earlier lists the files that Earlier read.
	earlier []string
}

// RecoveryFolder is where unsaved marks are kept: under $XDG_STATE_HOME, or
// else ~/.local/state, or else the temporary folder.
func RecoveryFolder() string {
	state := os.Getenv("XDG_STATE_HOME")
	if !filepath.IsAbs(state) {
		// The XDG Base Directory Specification says to ignore a relative path.
		state = ""
	}
	if home, err := os.UserHomeDir(); state == "" && err == nil {
		state = filepath.Join(home, ".local", "state")
	} else if state == "" {
		state = filepath.Join(os.TempDir(), fmt.Sprint("state-", os.Getuid()))
	}
	return filepath.Join(state, "biview")
}

// NewRecovery returns the store, in a folder, of a session on some inputs. It
// touches no file.
func NewRecovery(folder string, inputs param.InputSettings) *Recovery {
	hash := sha256.New()
	for _, path := range []string{inputs.X, inputs.Y, inputs.Network, inputs.Table} {
		if absolute, err := filepath.Abs(path); path != "" && err == nil {
			path = absolute
		}
		fmt.Fprintf(hash, "%q", path)
	}
	prefix := fmt.Sprintf("marks-%.8x-", hash.Sum(nil))
	return &Recovery{folder: folder, prefix: prefix, path: filepath.Join(folder, prefix+rand.Text()[:8]+Extension)}
}

// Path is the file in which this session's marks are kept.
func (r *Recovery) Path() string { return r.path }

// Keep stores the marks in place of those kept before. Call it whenever they
// change, and with none once they are saved.
func (r *Recovery) Keep(marks []Mark) error {
	if len(marks) == 0 {
		return remove(r.path)
	}
	// Names of features and notes are nobody else's business.
	if err := os.MkdirAll(r.folder, 0o700); err != nil {
		return err
	}
	return holding(marks).Save(r.path, true)
}

func holding(marks []Mark) *Workspace {
	last := marks[len(marks)-1]
	return &Workspace{Settings: last.Settings, Inputs: last.Inputs, Marks: marks, Tab: last.Method}
}

// Rescue saves marks that could not be kept, in the current folder or else the temporary one, and returns the file.
func Rescue(marks []Mark) (path string, err error) {
	for _, folder := range []string{".", os.TempDir()} {
		path = filepath.Join(folder, "unsaved-marks-"+rand.Text()[:6]+Extension)
		// An empty file that is private already passes that on to what replaces it.
		if err = os.WriteFile(path, nil, 0o600); err == nil {
			if err = holding(marks).Save(path, true); err == nil {
				return path, nil
			}
			_ = os.Remove(path)
		}
	}
	return "", err
}

// Earlier returns the marks that other sessions on the same inputs left unsaved.
// Files that cannot be read are left alone, and told of in the error, beside
// the marks of the rest.
func (r *Recovery) Earlier() ([]Mark, error) {
	entries, err := os.ReadDir(r.folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var marks []Mark
	r.earlier = nil
	for _, entry := range entries {
		path := filepath.Join(r.folder, entry.Name())
		if !strings.HasPrefix(entry.Name(), r.prefix) || path == r.path {
			continue
		}
		w, openErr := Open(path)
		if err = errors.Join(err, openErr); openErr == nil {
			marks, r.earlier = MergeMarks(marks, w.Marks), append(r.earlier, path)
		}
	}
	return marks, err
}

// ForgetEarlier removes what [Recovery.Earlier] returned. Call it once those
// marks are kept or saved again, or the user has declined them.
func (r *Recovery) ForgetEarlier() error {
	var err error
	for _, path := range r.earlier {
		err = errors.Join(err, remove(path))
	}
	r.earlier = nil
	return err
}

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
