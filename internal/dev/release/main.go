// Command release builds biview's release archives and their checksums.
//
//	go run ./internal/dev/release v1.0.0
//
// Run it at the root of a checkout. The same checkout and Go version give the same bytes.
package main

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"biview/internal/output"
)

const allPlatforms = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

func main() {
	out := flag.String("out", "dist", "write the archives in `DIR`")
	platforms := flag.String("platforms", allPlatforms, "build for these `OS/ARCH,OS/ARCH`")
	flag.Parse()
	log.SetFlags(0)
	if flag.NArg() != 1 {
		log.Fatal("usage: go run ./internal/dev/release [-out DIR] [-platforms LIST] VERSION")
	}
	if err := release(flag.Arg(0), strings.Split(*platforms, ","), *out); err != nil {
		log.Fatal("release: ", err)
	}
}

func release(version string, platforms []string, out string) (err error) {
	if !regexp.MustCompile(`^v\d+\.\d+\.\d+(-[\w.-]+)?$`).MatchString(version) {
		return fmt.Errorf("the version must be like v1.2.3 or v1.2.3-rc.1, not %q", version)
	}
	scratch, err := os.MkdirTemp("", "biview-release-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	b := builder{version, scratch}
	manuals, err := b.manuals()
	if err != nil {
		return err
	}
	var checksums strings.Builder
	for _, platform := range platforms {
		system, arch, _ := strings.Cut(platform, "/")
		program, err := b.program(system, arch)
		if err != nil {
			return err
		}
		folder := fmt.Sprintf("biview-%s-%s-%s", version, system, arch)
		name, pack := folder+".tar.gz", packTar
		if system == "windows" {
			name, pack = folder+".zip", packZip
		}
		hash := sha256.New()
		err = output.WriteFile(filepath.Join(out, name), true, func(w io.Writer) error {
			return pack(io.MultiWriter(w, hash), folder, append(program, manuals...))
		})
		if err != nil {
			return err
		}
		fmt.Fprintf(&checksums, "%x  %s\n", hash.Sum(nil), name)
		log.Print(filepath.Join(out, name))
	}
	return output.WriteFile(filepath.Join(out, "SHA256SUMS"), true, func(w io.Writer) error {
		_, err := io.WriteString(w, checksums.String())
		return err
	})
}

// printed runs a program for a platform; empty means this one.
func printed(system, arch, program string, args ...string) ([]byte, error) {
	command := exec.Command(program, args...)
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+cmp.Or(system, runtime.GOOS), "GOARCH="+cmp.Or(arch, runtime.GOARCH))
	command.Stderr = os.Stderr
	out, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", command, err)
	}
	return out, nil
}
