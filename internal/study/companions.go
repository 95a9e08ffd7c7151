package study

import (
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// companionMark stands in the role of a file that was read because it is beside another, as in "x:bim".
const companionMark = ":"

// IsCompanion reports whether a file belongs with the last before it that is none, as a .bim file does with its .bed.
func (f File) IsCompanion() bool { return strings.Contains(f.Role, companionMark) }

// MainRole is the role of the file, or of the one that it is a companion of.
func (f File) MainRole() string {
	role, _, _ := strings.Cut(f.Role, companionMark)
	return role
}

// withoutCompanions returns the files that the settings name.
func withoutCompanions(files []File) []File {
	return slices.DeleteFunc(slices.Clone(files), File.IsCompanion)
}

// Comparable returns two records of inputs so that they can be compared file by
// file. Those of biview's first release have no companions.
func Comparable(a, b []File) (_, _ []File) {
	if slices.ContainsFunc(a, File.IsCompanion) && slices.ContainsFunc(b, File.IsCompanion) {
		return a, b
	}
	return withoutCompanions(a), withoutCompanions(b)
}

// recorder notes a file and its companions as they are read.
type recorder struct {
	files []File
	// hashes has one for each file, if checksums are wanted.
	hashes    []hash.Hash
	checksums bool
}

// add returns where the file's bytes should go, which may be nil.
func (r *recorder) add(role, path string) io.Writer {
	if r.files = append(r.files, File{Role: role, Path: path}); !r.checksums {
		return nil
	}
	r.hashes = append(r.hashes, sha256.New())
	return r.hashes[len(r.hashes)-1]
}

func (r *recorder) addCompanion(path string) io.Writer {
	kind := filepath.Base(withoutCompression(path))
	if isTable := strings.HasSuffix(kind, ".tsv") || strings.HasSuffix(kind, ".txt"); isTable {
		kind = kind[:len(kind)-len(".tsv")]
	}
	return r.add(r.files[0].Role+companionMark+kind[strings.LastIndexAny(kind, "._-")+1:], path)
}

func (r *recorder) finish() []File {
	for i, sum := range r.hashes {
		r.files[i].SHA256 = hex.EncodeToString(sum.Sum(nil))
	}
	return r.files
}

func withoutCompression(path string) string {
	for _, packed := range []string{".gz", ".zst", ".xz", ".bz2"} {
		path = strings.TrimSuffix(path, packed)
	}
	return path
}
