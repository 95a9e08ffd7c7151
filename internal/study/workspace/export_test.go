package workspace

import "bytes"

// The tests are outside the package, since they use the methods, which import it.
var (
	Unpack   = unpack
	MaxBytes = &maxBytes
)

// Rewrite reads a workspace's JSON and writes it again. It returns nil for one that Open would refuse.
func Rewrite(text []byte) ([]byte, error) {
	var stored file
	if decode(text, &stored) != nil || stored.validate() != nil {
		return nil, nil
	}
	var again bytes.Buffer
	err := encode(&again, &stored)
	return again.Bytes(), err
}
