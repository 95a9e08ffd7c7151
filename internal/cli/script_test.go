package cli

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"biview/internal/output"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"biview": func() { os.Exit(Main()) }})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits is the script command "exits STATUS PROGRAM ARG...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		status = failed.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	var check func(*cobra.Command)
	check = func(command *cobra.Command) {
		if !strings.Contains(command.Example, command.CommandPath()) {
			t.Errorf("%s has no example of itself", command.CommandPath())
		}
		for line := range strings.Lines(command.Example) {
			words := strings.Fields(line)
			shown, rest, err := NewRoot(nil, nil).Find(words[1:])
			if err == nil {
				err = shown.ParseFlags(rest)
			}
			if err != nil {
				t.Errorf("example %q: %v", line, err)
			}
		}
		if command.Name() != "completion" {
			for _, sub := range subcommands(command) {
				check(sub)
			}
		}
	}
	check(NewRoot(nil, nil))
}

func TestReferencePageIsCurrent(t *testing.T) {
	var want bytes.Buffer
	writeMarkdown(&want, NewRoot(nil, nil))
	got, err := os.ReadFile("../../docs/flags.md")
	if err != nil || !bytes.Equal(bytes.ReplaceAll(got, []byte("\r"), nil), want.Bytes()) {
		t.Errorf("docs/flags.md is out of date (%v); run: go run . man --markdown > docs/flags.md", err)
	}
}

func TestPlainTextDisarmsControlCharacters(t *testing.T) {
	var out strings.Builder
	fmt.Fprint(output.NewPrinter(&out), "α\t\x1b[31m\u009b\r\u202e\xff漢\n")
	if want := "α\t" + `\u001b[31m\u009b\u000d\u202e` + "\ufffd漢\n"; out.String() != want {
		t.Errorf("got %q", out.String())
	}
}

func TestNamesCannotCommandTheTerminal(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, header := range map[string]string{"x.csv": "id,red\x1b[31m,u", "y.csv": "id,title\x1b]0;\a,v"} {
		if err := os.WriteFile(name, []byte(header+"\na,1,7\nb,2,7\nc,3,7\nd,4,7\ne,5,7\nf,6,7\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, args := range []string{"pairs x.csv y.csv", "pairs x.csv y.csv --json", "inspect x.csv y.csv --transform red\x1b[31m", "inspect red\x1b[31m"} {
		var out strings.Builder
		Run(t.Context(), strings.Fields(args), &out, &out)
		if strings.ContainsAny(out.String(), "\x1b\a") || !strings.Contains(out.String(), "red") {
			t.Errorf("%q prints %q", args, out.String())
		}
	}
}
