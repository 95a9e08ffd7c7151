package contract

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"biview/internal/cli"
	"biview/internal/study/param"
)

func TestFlags(t *testing.T) {
	var lines []string
	var visit func(*cobra.Command)
	visit = func(command *cobra.Command) {
		lines = append(lines, command.CommandPath())
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			line := fmt.Sprintf("%s --%s", command.CommandPath(), flag.Name)
			if flag.NoOptDefVal == "" {
				line += fmt.Sprintf(" VALUE, default %q", flag.DefValue)
			}
			lines = append(lines, line)
			if flag.Shorthand != "" {
				lines = append(lines, fmt.Sprintf("%s -%s for --%s", command.CommandPath(), flag.Shorthand, flag.Name))
			}
		})
		for _, sub := range command.Commands() {
			visit(sub)
		}
	}
	visit(cli.NewRoot(nil, nil))
	for _, p := range param.All() {
		for _, choice := range p.Choices {
			if !p.IsSwitch() {
				lines = append(lines, fmt.Sprintf("value --%s %s", p.Name, choice))
			}
		}
	}
	checkRecord(t, "flags.txt", lines)
}

const (
	views     = " simulate-bimodules/x.tsv simulate-bimodules/y.tsv "
	cohort    = " simulate-cohorts/x.tsv simulate-cohorts/y.tsv --samples simulate-cohorts/samples.tsv "
	annotated = " --x-features x-features.csv --y-features y-features.csv --enrich-by class --local-distance 10 "
)

// runs are chosen to bring out every field and table. Each writes into a folder named for its command.
var runs = []struct{ command, args string }{
	{"simulate bimodules", "--samples 60 --x-features 80 --y-features 60 --targets 3"},
	{"inspect", "messy.csv simulate-bimodules/y.tsv --covariates covariates.csv --remove-pcs 1"},
	{"inspect", "simulate-bimodules/y.tsv messy.csv --force"},
	{"bimodules", views + annotated + "--shuffles 1 --stability --truth simulate-bimodules/truth.json"},
	{"tune", views + "--runs 2 --alphas 0.01 --max-edge-error 0.9"},
	{"pairs", views + annotated},
	{"simulate blocks", "--size 80x60x2 --k 2x2x2 --missing"},
	{"simulate blocks-study", "--tables 3 --runs 1 --methods direct"},
	{"blockmodel", "--table simulate-blocks/table.tsv --k 2x2xauto --truth simulate-blocks/truth.json --compare layer_1,layer_2 --method gibbs --starts 2 --burn-in 2 --thin 1 --draws 4"},
	{"blockmodel", views + annotated + "--k 2x2 --x-classes class --hold-out 1 --starts 1 --force"},
	{"simulate network", "--k 3x2 --group-size 20 --density 0.6"},
	{"communities", "--network simulate-network/edges.tsv --k 3x2 --truth simulate-network/truth.json"},
	{"communities", views + annotated + "--k 3x3 --force"},
	{"simulate joined", "--samples 100 --x-features 60 --y-features 60 --modules 3"},
	{"bimodules", "simulate-joined/x.tsv simulate-joined/y.tsv --shuffles 1 --stability --truth simulate-joined/truth.json --force"},
	{"simulate cohorts", ""},
	{"inspect", cohort + "--subject diet --force"},
	{"communities", cohort + "--k 3x3 --force"},
	{"blockmodel", cohort + "--k 2x2 --starts 1 --force"},
	{"bimodules", cohort + "--shuffles 1 --force"},
	{"replicate", "bimodules/bimodules.biview simulate-cohorts/x2.tsv simulate-cohorts/y2.tsv"},
}

func TestFieldsAndColumns(t *testing.T) {
	var fields, columns []string
	t.Run("commands", func(t *testing.T) {
		t.Chdir(t.TempDir())
		writeAnnotations(t)
		for _, run := range runs {
			out := strings.ReplaceAll(run.command, " ", "-")
			var stdout, stderr bytes.Buffer
			line := run.command + " " + run.args + " --json --out " + out
			if !strings.HasPrefix(run.command, "simulate") {
				line += " --formats tsv,json"
			}
			if cli.Run(t.Context(), strings.Fields(line), &stdout, &stderr) != 0 {
				t.Fatalf("%s: %s", run.command, &stderr)
			}
			fields = append(fields, fieldsOf(t, run.command+" --json", stdout.Bytes())...)
			files, _ := filepath.Glob(filepath.Join(out, "*.*"))
			for _, path := range files {
				text, err := os.ReadFile(path)
				if err != nil {
					t.Fatal(err)
				}
				switch name := run.command + " " + filepath.Base(path); filepath.Ext(path) {
				case ".json":
					fields = append(fields, fieldsOf(t, name, text)...)
				case ".tsv":
					columns = append(columns, columnsOf(name, text)...)
				}
			}
		}
	})
	if !t.Failed() {
		checkRecord(t, "fields.txt", fields)
		checkRecord(t, "columns.txt", columns)
	}
}

// writeAnnotations describes the simulation's features and samples, and makes a view that needs every kind of cleaning.
func writeAnnotations(t *testing.T) {
	t.Helper()
	for name, table := range map[string]struct {
		header string
		rows   int
		row    func(i int) string
	}{
		"x-features.csv": {"id,chr,pos,class", 80, func(i int) string { return fmt.Sprintf("x%02d,1,%d,c%d", i, i, i/8) }},
		"y-features.csv": {"id,chr,pos,class", 60, func(i int) string { return fmt.Sprintf("y%02d,1,%d,c%d", i, i, i/8) }},
		"covariates.csv": {"id,age,again", 58, func(i int) string { return fmt.Sprintf("s%02d,%d,%d", i, i%7, i%7) }},
		"messy.csv":      {"id,dose,flat,odd", 60, func(i int) string { return fmt.Sprintf("s%02d,%d,1,%d", i+1, i%5, i%2*1000-9) }},
	} {
		text := table.header + "\n"
		for i := 1; i <= table.rows; i++ {
			text += table.row(i) + "\n"
		}
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// dataName matches the names of simulated samples and features, which are no part of a format.
var dataName = regexp.MustCompile(`^([a-z]+|(row|column|layer|class_layer)_|in_[a-zA-Z])\d+( × .*)?$`)

// columnsOf gives each column with its place, since scripts also pick them by number.
func columnsOf(file string, text []byte) (lines []string) {
	header, _, _ := strings.Cut(string(text), "\n")
	for i, column := range strings.Split(header, "\t") {
		if column == "chr" || column == "disease" || dataName.MatchString(column) {
			break // The user's own columns start here.
		}
		lines = append(lines, fmt.Sprintf("%s %02d %s", file, i+1, column))
	}
	return lines
}

func fieldsOf(t *testing.T, source string, text []byte) (lines []string) {
	t.Helper()
	var visit func(path string, value any)
	visit = func(path string, value any) {
		switch v := value.(type) {
		case map[string]any:
			for key, inner := range v {
				if key != "sha256" && key != "sigma2" && dataName.MatchString(key) {
					key = "*"
				}
				if key != "parameters" { // They are the flags.
					visit(path+"."+key, inner)
				}
			}
		case []any:
			for _, inner := range v {
				visit(path+"[]", inner)
			}
		case nil:
		default:
			lines = append(lines, fmt.Sprintf("%s %s %s", source, path, strings.Replace(fmt.Sprintf("%T", v), "float64", "number", 1)))
		}
	}
	var object any
	if err := json.Unmarshal(text, &object); err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	visit("", object)
	return lines
}
