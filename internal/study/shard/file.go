package shard

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
)

// workFormat changes whenever older files could no longer be read rightly.
const workFormat = 1

// workFile is a checkpoint or a shard on disk. The checksum guards a merge against any damage to the work.
type workFile struct {
	Format int             `json:"biview_work"`
	SHA256 string          `json:"sha256"`
	Work   json.RawMessage `json:"work"`
}

func checksum(text []byte) string { return fmt.Sprintf("%x", sha256.Sum256(text)) }

// Encode returns work as the text that [Parse] reads.
func Encode(w Work) ([]byte, error) {
	text, err := json.Marshal(w)
	if err != nil {
		return nil, err
	}
	return json.Marshal(workFile{workFormat, checksum(text), text})
}

// Parse reads a checkpoint or a shard into the empty work that its command keeps, which is nil if it keeps none.
func Parse(text []byte, empty func(command string) Work) (Work, error) {
	var file workFile
	err := json.Unmarshal(text, &file)
	if err == nil && file.Format > workFormat {
		return nil, errors.New("a newer biview wrote it")
	}
	if err != nil || file.SHA256 != checksum(file.Work) {
		return nil, errors.New("it is damaged, or biview did not write it")
	}
	var header Header
	if err := json.Unmarshal(file.Work, &header); err != nil {
		return nil, err
	}
	w := empty(header.Command)
	if w == nil {
		return nil, fmt.Errorf("this biview cannot divide the command %q", header.Command)
	}
	return w, json.Unmarshal(file.Work, w)
}
