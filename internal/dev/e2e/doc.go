// Package e2e tests the real binary in a pseudo-terminal.
package e2e
