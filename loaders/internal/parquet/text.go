package parquet

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"strings"

	"biview/internal/base/parallel"
	"biview/loaders/internal/text"
)

// Text is a file as a header and a line for each row.
type Text struct {
	ctx  context.Context
	file *File
	// ready holds lines that have not been read, and err is why there will be no more.
	ready bytes.Buffer
	err   error
	// group is the next row group, and left counts the rows still to come from the one before.
	group int
	left  int64
	// rows and size count what has been made ready, after the header.
	header, rows, size int64
	strips             []strip
}

// strip is some neighbouring columns, which one goroutine writes out.
type strip struct {
	columns []*column
	// cells holds their part of each line of a batch, which ends at ends.
	cells []byte
	ends  []int
	err   error
}

// Text starts reading the rows.
func (f *File) Text(ctx context.Context) *Text {
	const stripsPerWorker = 4
	t, names := &Text{ctx: ctx, file: f}, make([]string, len(f.columns))
	for i, c := range f.columns {
		names[i] = text.AsCell(c.name)
	}
	t.ready.WriteString(strings.Join(names, "\t") + "\n")
	t.header = int64(t.ready.Len())
	t.strips = make([]strip, min(len(f.columns), stripsPerWorker*parallel.Workers()))
	for i := range t.strips {
		t.strips[i].columns = f.columns[i*len(f.columns)/len(t.strips) : (i+1)*len(f.columns)/len(t.strips)]
	}
	return t
}

// Read implements io.Reader.
func (t *Text) Read(p []byte) (int, error) {
	for t.ready.Len() == 0 {
		if t.err != nil {
			return 0, t.err
		}
		t.err = t.writeBatch()
	}
	return t.ready.Read(p)
}

// ExpectedSize estimates the length of the whole text from the rows so far.
func (t *Text) ExpectedSize() int64 {
	return t.header + int64(min(1e18, float64(t.size)*float64(t.file.rows)/float64(max(1, t.rows))))
}

func (t *Text) writeBatch() error {
	const batchCells = 32 << 10
	if t.left == 0 {
		return t.startGroup()
	}
	rows := int(min(t.left, int64(max(8, batchCells/len(t.file.columns)))))
	err := parallel.For(t.ctx, len(t.strips), func(i int) { t.strips[i].err = t.strips[i].write(rows, t.file) })
	for i := range t.strips {
		err = cmp.Or(err, t.strips[i].err)
	}
	if err != nil {
		return err
	}
	for row := range rows {
		for i := range t.strips {
			s := &t.strips[i]
			t.ready.Write(s.cells[s.ends[row]:s.ends[row+1]])
		}
		t.ready.Bytes()[t.ready.Len()-1] = '\n'
	}
	t.left, t.rows, t.size = t.left-int64(rows), t.rows+int64(rows), t.size+int64(t.ready.Len())
	return nil
}

func (t *Text) startGroup() error {
	if t.group == len(t.file.groups) {
		return io.EOF
	}
	group := &t.file.groups[t.group]
	t.group, t.left = t.group+1, group.Rows
	for _, c := range t.file.columns {
		if err := c.start(group); err != nil {
			return err
		}
	}
	return nil
}

func (s *strip) write(rows int, f *File) (err error) {
	s.cells, s.ends = s.cells[:0], append(s.ends[:0], 0)
	for range rows {
		for _, c := range s.columns {
			if s.cells, err = c.appendCell(s.cells); err != nil {
				return err
			}
			s.cells = append(s.cells, '\t')
		}
		if err := f.checkRoom(int64(len(s.cells))); err != nil {
			return err
		}
		s.ends = append(s.ends, len(s.cells))
	}
	return nil
}
