//go:build cgo

package ulimit

// usesLibc is set for a plain go build, where threads come from the C library.
const usesLibc = true
