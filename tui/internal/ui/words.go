package ui

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"biview/internal/study/param"
)

// SplitWords splits at spaces outside double quotes, unless the whole line names a file.
func SplitWords(line string) []string {
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = ' ', true, true
	words, err := reader.Read()
	if _, absent := os.Stat(ExpandHome(line)); absent == nil || err != nil {
		return []string{line}
	}
	return words
}

// ApplyFlags sets the parameters that some words name, and returns the other words as paths.
func ApplyFlags(settings *param.Settings, words []string) (paths []string, err error) {
	for i := 0; i < len(words); i++ {
		flag, isFlag := strings.CutPrefix(words[i], "--")
		if !isFlag {
			paths = append(paths, ExpandHome(words[i]))
			continue
		}
		name, value, joined := strings.Cut(flag, "=")
		p := param.Find(name)
		switch {
		case p == nil:
			return nil, fmt.Errorf("there is no flag --%s", name)
		case joined:
		case p.IsSwitch():
			value = "true"
		case i+1 == len(words):
			return nil, fmt.Errorf("--%s needs a value", name)
		default:
			i++
			value = words[i]
		}
		if err := p.Set(settings, ExpandHome(value)); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// CompletePath lists the paths that start with the text, folders ending in a separator.
func CompletePath(text string, foldersOnly bool) []string {
	// Reading more of a huge folder would hold up the keys.
	const mostEntries = 5000
	folder, start := filepath.Split(text)
	dir, err := os.Open(ExpandHome(folder) + ".")
	if err != nil {
		return nil
	}
	defer func() { _ = dir.Close() }()
	entries, _ := dir.ReadDir(mostEntries) // What could be read is still worth offering.
	var paths []string
	for _, entry := range entries {
		name := entry.Name()
		switch {
		case !strings.HasPrefix(name, start), start == "" && name[0] == '.':
		case entry.IsDir():
			paths = append(paths, folder+name+string(filepath.Separator))
		case !foldersOnly:
			paths = append(paths, folder+name)
		}
	}
	slices.Sort(paths)
	return paths
}

// ExpandHome does for a leading ~ what the user's shell would have done.
func ExpandHome(path string) string {
	if path != "~" && !strings.HasPrefix(path, "~/") {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return path
	}
	return home + path[1:]
}

// CompleteLastPath suggests paths for the last word of a line.
func CompleteLastPath(line string) (suggestions []Suggestion) {
	earlier := line[:strings.LastIndexByte(line, ' ')+1]
	for _, path := range CompletePath(line[len(earlier):], false) {
		suggestions = append(suggestions, Suggestion{Text: earlier + path, Name: path})
	}
	return suggestions
}

// ReadsKeyboard reports whether some settings name standard input, which in the explorer is the keyboard.
func ReadsKeyboard(s param.Settings) bool {
	return s.Input.X == "-" || s.Input.Y == "-" || slices.ContainsFunc(param.All(), func(p *param.Param) bool { return p.IsPath() && p.Get(s) == "-" })
}
