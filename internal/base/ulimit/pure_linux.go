//go:build !cgo

package ulimit

const usesLibc = false
