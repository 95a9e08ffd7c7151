package workspace

import "biview/internal/study"

// InputFile records a workspace as an input of another command.
func InputFile(path string) study.File {
	return study.File{Role: "workspace", Path: path, SHA256: checksum(path)}
}
