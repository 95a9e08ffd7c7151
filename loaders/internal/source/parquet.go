package source

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"

	"biview/internal/base/memory"
	"biview/internal/base/naming"
	"biview/loaders/internal/parquet"
)

// isParquet tells the format's mark from a table whose first name is the gene PAR1, by the bytes that follow it.
func isParquet(start []byte) bool {
	rest, marked := bytes.CutPrefix(start, []byte(parquet.Magic))
	return marked && len(rest) > 0 && (rest[0] == 0x15 || isBinary(start))
}

// openParquet replaces the content by the file's columns as tab-separated text, with a header.
func (s *Source) openParquet(ctx context.Context, config Config) error {
	limit := max(1, config.Memory/2)
	data, size, err := s.randomAccess(limit, config.Tee != nil)
	if err != nil {
		return err
	}
	file, err := parquet.Open(data, size, limit)
	if err != nil {
		return err
	}
	if skipped := file.Skipped; skipped != nil {
		s.Notices = append(s.Notices, fmt.Sprintf("skipped %s of lists: %s", naming.Counted(len(skipped), "column"), naming.Examples(skipped)))
	}
	lines := file.Text(ctx)
	s.Format, s.Categorical = Parquet, file.Categorical()
	s.content, s.total = bufio.NewReaderSize(lines, bufferSize), lines.ExpectedSize
	return nil
}

// randomAccess returns the whole content, which is held in memory only if it is compressed or comes from a pipe.
func (s *Source) randomAccess(limit int64, teed bool) (data io.ReaderAt, size int64, err error) {
	if s.content == s.first && s.stored.size > 0 {
		if teed {
			_, err = io.Copy(io.Discard, s.content)
		}
		return s.stored.file, s.stored.size, err
	}
	whole, err := io.ReadAll(io.LimitReader(s.content, limit/2))
	if int64(len(whole)) == limit/2 {
		err = fmt.Errorf("it is larger than the %s of memory that can be spared; name the file itself, unpacked", memory.Describe(limit/2))
	}
	return bytes.NewReader(whole), int64(len(whole)), err
}
