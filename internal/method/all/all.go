// Package all lists the methods.
package all

import (
	"biview/internal/method"
	"biview/internal/method/bimodules"
	"biview/internal/method/blockmodel"
	"biview/internal/method/communities"
)

// Methods are in the order of help.
var Methods = []*method.Method{bimodules.Method, communities.Method, blockmodel.Method}

// Command returns the batch command of a name and its method, or nils.
func Command(name string) (*method.Method, *method.Command) {
	for _, m := range Methods {
		for _, c := range m.Commands {
			if c.Name == name {
				return m, c
			}
		}
	}
	return nil, nil
}
