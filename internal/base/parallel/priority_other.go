//go:build !linux

package parallel

const canLowerPriority = false

func lowerPriority() {}
