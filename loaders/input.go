package loaders

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"biview/internal/base/memory"
	"biview/internal/base/naming"
	"biview/loaders/internal/source"
	"biview/loaders/internal/text"
)

// input is an open file, as every reader sees it.
type input struct {
	ctx     context.Context
	path    string
	options Options
	// name is what messages call the file.
	name    string
	source  *source.Source
	scanner *text.Scanner
	// pending holds lines that were looked at but not yet taken.
	pending []text.Line
	// given counts the bytes of the lines taken so far.
	given    int64
	reported float64
	budget   *budget
	// compactFrom is that of the options for a view, and 0 for any other file.
	compactFrom int64
	// standsAlone is set when the table's names will not be matched with another's.
	standsAlone bool
	// err is why there are no more lines.
	err     error
	notices []string
	// used holds the flags that the reader has acted on, and words the standard words for missing.
	used  map[string]bool
	words *missingWords

	mu sync.Mutex
	// recoded is the first cell that was not UTF-8, and undecodable the first in no encoding that can be guessed.
	recoded, undecodable text.Line
}

// read opens path and gives it to parse. It returns the notices for the result.
func read[T any](ctx context.Context, path string, o Options, parse func(*input) (T, error)) (T, []string, error) {
	var nothing T
	if o.Memory <= 0 {
		o.Memory = memory.Available()
	}
	in := &input{ctx: ctx, path: path, name: path, options: o, budget: &budget{limit: o.Memory}}
	if path == "-" {
		in.name = "standard input"
	}
	var err error
	in.source, err = source.Open(ctx, path, source.Config{Sheet: o.Sheet, Encoding: o.Encoding, Memory: o.Memory, Tee: o.Tee})
	if err != nil {
		return nothing, nil, in.errorf("%w", err)
	}
	defer in.source.Close()
	if in.source.Sheet != "" {
		in.name = fmt.Sprintf("%s, sheet %q", in.name, in.source.Sheet)
		in.options.Separator = '\t'
	}
	if o.Tidy != nil {
		in.words = &missingWords{keep: o.Tidy.Keep, used: make(map[string]bool)}
	}
	if in.isParquet() {
		in.options.Separator, in.options.Decimal, in.options.Header = '\t', 0, WithHeader
	}
	in.passOnRemarks()
	in.scanner = text.NewScanner(in.source, int(min(text.MaxLineBytes, o.Memory/4)))
	result, err := parse(in)
	if err = in.finish(err); err != nil {
		return nothing, nil, err
	}
	in.words.note(in)
	in.noteUnusedOptions(o)
	o.Progress.Report(1)
	return result, in.notices, nil
}

// finish reports on the file as a whole. A failure to read comes before
// whatever the parser made of the lines that it did get.
func (in *input) finish(parseErr error) error {
	switch {
	case in.err != nil && !errors.Is(in.err, io.EOF):
		return in.err
	case parseErr != nil:
		return parseErr
	case in.undecodable.Number > 0:
		return in.lineErrorf(in.undecodable.Number, "%s is neither UTF-8 nor Windows-1252; save the file as UTF-8, "+
			"or name its encoding, as in --encoding windows-1251", naming.Quote(in.undecodable.Text))
	case in.recoded.Number > 0:
		in.notef("line %d is not UTF-8, and was read as Windows-1252: %s; if that looks wrong, give --encoding",
			in.recoded.Number, naming.Quote(in.recoded.Text))
	}
	if in.source.LacksEndMark() {
		in.notef("bgzip's end mark is missing, so the file may be truncated")
	}
	return nil
}

// passOnRemarks tells what was found in unwrapping the file.
func (in *input) passOnRemarks() {
	for _, notice := range in.source.Notices {
		in.notef("%s", notice)
	}
	for _, warning := range in.source.Warnings {
		if in.options.Warn == nil {
			in.notef("%s", warning)
		} else {
			in.options.Warn(in.name + ": " + warning)
		}
	}
}

// notLines says why a file cannot be read where lines of text are wanted.
var notLines = map[source.Format]string{
	source.PLINK1: "this is a PLINK .bed file, which can only be one of the two views",
	source.PLINK2: "this is a PLINK .pgen file, which can only be one of the two views",
	source.JSON:   "this is JSON, which is read only as a BIOM table of data (with its own metadata); export this table as text",
}

// scan reads more lines into b. After it returns none, in.err says why.
func (in *input) scan(b *text.Buffer) []text.Line {
	if in.err == nil {
		in.err = in.ctx.Err()
	}
	if in.err == nil && in.source.Format > source.Parquet {
		in.err = in.errorf("%s", notLines[in.source.Format])
	}
	if in.err != nil {
		return nil
	}
	lines, err := in.scanner.Batch(b)
	if in.err = err; err != nil && !errors.Is(err, io.EOF) {
		in.err = in.lineErrorf(in.scanner.Number()+1, "%w", err)
	}
	return lines
}

// head returns the next lines without taking them: enough to tell a table's shape.
func (in *input) head() []text.Line {
	const enoughLines, fewestLines, mostBytes = 20, 4, 8 << 20
	size, rows := 0, 0
	for seen := 0; ; seen++ {
		if seen == len(in.pending) {
			if rows >= enoughLines || size > mostBytes && seen >= fewestLines {
				return in.pending
			}
			if in.pending = append(in.pending, in.scan(new(text.Buffer))...); seen == len(in.pending) {
				return in.pending
			}
		}
		line := in.pending[seen].Text
		if size += len(line); line[0] != '#' {
			rows++
		}
	}
}

// peek returns the next line without taking it, or the zero Line.
func (in *input) peek() text.Line {
	if len(in.pending) == 0 {
		if in.pending = in.scan(new(text.Buffer)); len(in.pending) == 0 {
			return text.Line{}
		}
	}
	return in.pending[0]
}

// next takes one line.
func (in *input) next() (text.Line, bool) {
	line := in.peek()
	if line.Number == 0 {
		return line, false
	}
	in.take(in.pending[:1])
	in.pending = in.pending[1:]
	return line, true
}

// lines takes every line that is left, one at a time.
func (in *input) lines(yield func(text.Line) bool) {
	var b text.Buffer
	for batch := in.batch(&b); len(batch) > 0; batch = in.batch(&b) {
		for _, line := range batch {
			if !yield(line) {
				return
			}
		}
	}
}

// batch takes a block of lines, which last until b is used again.
func (in *input) batch(b *text.Buffer) []text.Line {
	if len(in.pending) == 0 {
		in.pending = nil
		return in.take(in.scan(b))
	}
	n := 0
	for size := 0; n < len(in.pending) && size < text.BlockBytes; n++ {
		size += len(in.pending[n].Text)
	}
	lines := in.pending[:n:n]
	in.pending = in.pending[n:]
	return in.take(lines)
}

func (in *input) take(lines []text.Line) []text.Line {
	for _, line := range lines {
		in.given += int64(len(line.Text)) + 1
	}
	if size := in.source.ExpectedSize(); size > 0 {
		if done := float64(in.given) / float64(size); done > in.reported+0.005 && done < 1 {
			in.reported = done
			in.options.Progress.Report(done)
		}
	}
	return lines
}

// keep returns cell as a name that outlives its line. It is safe for concurrent use.
func (in *input) keep(cell string, line int) string {
	name, from := text.Clean(cell)
	if from == text.UTF8 {
		return name
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	first := &in.recoded
	if from == text.Unknown {
		first = &in.undecodable
	}
	if first.Number == 0 || line < first.Number {
		*first = text.Line{Text: name, Number: line}
	}
	return name
}

func (in *input) keepAll(cells []string, line int) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = in.keep(cell, line)
	}
	return names
}

// endsAbruptly reports whether a line is the last and has no line end.
func (in *input) endsAbruptly(line int) bool { return in.scanner.Unfinished() == line }

// startsWith reports whether the next line starts with prefix, in any letter case and perhaps in quotes.
func (in *input) startsWith(prefix string) bool {
	line := strings.TrimLeft(in.peek().Text, `" `)
	return len(line) >= len(prefix) && strings.EqualFold(line[:len(prefix)], prefix)
}
