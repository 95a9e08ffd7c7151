package e2e

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"biview/internal/dev/testenv"
)

// limited runs a line of shell, in which "$0" is biview, with so many kB of addresses.
func limited(t *testing.T, folder string, kB int, line string) (stdout, stderr string, status int) {
	t.Helper()
	var out, messages strings.Builder
	command := exec.Command("sh", "-c", fmt.Sprintf("ulimit -v %d && %s", kB, line), testenv.Binary(t))
	command.Dir, command.Stdout, command.Stderr = folder, &out, &messages
	_ = command.Run() // The status tells.
	return out.String(), messages.String(), command.ProcessState.ExitCode()
}

func TestUnderALimitOnAddresses(t *testing.T) {
	const limit = 2_000_000
	folder := t.TempDir()
	batch(t, folder, "simulate", "bimodules", "--x-features", "200", "--y-features", "50", "--targets", "3", "--out", ".")
	want := string(batch(t, folder, "bimodules", "x.tsv", "y.tsv", "--json"))
	if got, said, status := limited(t, folder, limit, `"$0" bimodules x.tsv y.tsv --json`); got != want || status != 0 {
		t.Errorf("status %d, or another result:\n%s", status, said)
	}
	if got, said, _ := limited(t, folder, limit, `"$0" inspect - /dev/fd/3 <x.tsv 3<y.tsv`); !strings.Contains(got, "200 samples matched") {
		t.Errorf("the descriptors did not reach the program:\n%s", said)
	}
	if _, said, status := limited(t, folder, limit, `"$0" bimodules`); status != 2 || !strings.Contains(said, "--help") {
		t.Errorf("bad usage gave status %d and %q", status, said)
	}
	for line, words := range map[string]string{
		`"$0" simulate bimodules --x-features 1000000 --out big`:                              "a simulation of this size needs about 1.6",
		`printf '%%%%MatrixMarket matrix array real general\n20000 20000\n' | "$0" inspect -`: "needs at least 3.2 GB of memory",
		// No forecast knows of the 1.5 GB that this header of xz asks for, so Go itself gives up.
		`printf '\3757zXZ\0\0\0\377\22\331A\2\0!\1%%\0\0\0;x{A\1\0\0a' | "$0" inspect -`: "not enough memory under the limit of 2.05 GB (ulimit -v)",
	} {
		if _, said, status := limited(t, folder, limit, line); status != 1 || strings.Count(said, "\n") != 1 || !strings.Contains(said, words) {
			t.Errorf("%s: status %d, and\n%.500s", line, status, said)
		}
	}
}

func TestYeastFitsUnderALimitOnAddresses(t *testing.T) {
	folder := testenv.Shared(t, "data", "yeast-brem")
	want := string(batch(t, folder, "bimodules", "x.csv", "y.csv.gz", "--shuffles", "1"))
	got, said, status := limited(t, folder, 1_750_000, `"$0" bimodules x.csv y.csv.gz --shuffles 1`)
	if got != want || status != 0 {
		t.Errorf("status %d, or another result:\n%.500s", status, said)
	}
}
