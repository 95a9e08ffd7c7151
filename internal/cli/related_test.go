package cli

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// visits are the files of 20 subjects seen 5 times, in families of 4. Only the first 5 features of each view are linked.
func visits() map[string]string {
	const subjects, times, features, linked = 20, 5, 20, 5
	random := rand.New(rand.NewPCG(1, 1))
	files := map[string]string{"x.csv": "id", "y.csv": "id", "samples.csv": "id,who,date,dose", "kin.csv": "id"}
	for f := range features {
		files["x.csv"] += fmt.Sprint(",x", f)
		files["y.csv"] += fmt.Sprint(",y", f)
	}
	for subject := range subjects {
		files["kin.csv"] += fmt.Sprint(",p", subject)
	}
	for subject := range subjects {
		files["kin.csv"] += fmt.Sprint("\np", subject)
		for other := range subjects {
			files["kin.csv"] += map[[2]bool]string{{true, true}: ",1", {true, false}: ",0.5", {}: ",0"}[[2]bool{other/4 == subject/4, other == subject}]
		}
		for visit := range times {
			id, shared := fmt.Sprint("\ns", subject*times+visit), 2*random.NormFloat64()
			files["samples.csv"] += fmt.Sprintf("%s,p%d,2024-0%d-15,%.2f", id, subject, visit+1, random.Float64())
			for v, name := range []string{"x.csv", "y.csv"} {
				files[name] += id
				own := rand.New(rand.NewPCG(uint64(subject), uint64(v)))
				for f := range features {
					files[name] += fmt.Sprintf(",%.3f", 2*own.NormFloat64()+random.NormFloat64()+map[bool]float64{true: shared}[f < linked])
				}
			}
		}
	}
	files["other.csv"] = strings.Replace(files["samples.csv"], "s0,p0,2024-01", "s0,p1,2023-01", 1)
	return files
}

func TestRelatedSamples(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/related",
		Setup: func(env *testscript.Env) (err error) {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			for name, text := range visits() {
				if err == nil {
					err = os.WriteFile(filepath.Join(env.WorkDir, name), []byte(text+"\n"), 0o600)
				}
			}
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}
