// Package hugeheap makes the start of a program's heap cheap to fill. It acts when it is imported.
//
// The first write to each 4 kB of new memory is a fault, and in a virtual machine those can take longer than
// a small analysis. Pages of 2 MB spare them, but many Linux systems give those only to memory that asks, and Go's
// heap does not. So this package allocates a block, asks for it, and frees it for the heap to use again.
//
// It imports little, so that it is initialised before the packages that allocate much.
package hugeheap
