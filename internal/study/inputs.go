// Package study holds what all methods share. It reads and prepares the input
// that some settings name, for the batch commands and the explorer alike, and
// keeps what a change of settings leaves valid.
package study

import (
	"errors"

	"biview/engine"
	"biview/internal/study/param"
	"biview/internal/study/traits"
)

// ErrNeedsViews is the error of an analysis that was given a network or a ready table.
var ErrNeedsViews = errors.New("this analysis needs two views measured on the same samples, X and Y")

// Inputs are the data that some settings name, ready to analyse. They are read-only.
type Inputs struct {
	// Data and Report are nil when the input is a Network or a Table.
	Data    *engine.Dataset
	Report  *engine.Report
	Network *engine.Network
	Table   *engine.Tensor
	// X and Y describe the features of Data, the nodes of Network, or the first two ways of Table.
	X, Y Side
	// Traits are the columns of the samples' annotations that modules are tested against.
	Traits traits.Set
	// Files are all that were read. The built-in sample has none, and is Simulated.
	Files     []File
	Simulated bool
	// Notices tell what was done to the input, and Warnings what may be wrong with it.
	Notices, Warnings []string
	// Memory is the budget for a search's caches, in bytes. Zero means the default.
	Memory int64
	// Budget is shared by all the caches of an explorer, and may be nil.
	Budget *Budget
	// Caches last as long as these Inputs, and DataCaches as long as Data, which outlives a change of annotations.
	Caches     Caches
	DataCaches *Caches

	key InputKey
}

// Shape is the size of a dataset after cleaning.
type Shape struct {
	Samples   int `json:"samples"`
	XFeatures int `json:"x_features"`
	YFeatures int `json:"y_features"`
}

// Shape is the size of Data.
func (in *Inputs) Shape() Shape { return Shape{len(in.Data.Samples), len(in.X.Names), len(in.Y.Names)} }

// Sides returns X and Y, or nils if the inputs are nil.
func (in *Inputs) Sides() [2]*Side {
	if in == nil {
		return [2]*Side{}
	}
	return [2]*Side{&in.X, &in.Y}
}

// DataKey is the part of the settings that decides the features and their
// values, so that a result's indices mean the same wherever it is the same.
type DataKey struct {
	input       param.InputSettings
	reading     param.ReadSettings
	preparation param.PrepareSettings
	// samples is their table's path, if the preparation reads it.
	samples string
}

// DataKeyOf returns the DataKey of some settings.
func DataKeyOf(s param.Settings) DataKey {
	key := DataKey{input: s.Input, reading: s.Reading, preparation: s.Preparation}
	if s.Preparation.UsesSampleColumns() {
		key.samples = s.Annotation.Samples
	}
	return key
}

// InputKey is the part of the settings that [Inputs] depend on.
type InputKey struct {
	data       DataKey
	annotation param.AnnotationSettings
	traits     param.List
	lists      [2]string
}

// InputKeyOf returns the InputKey of some settings.
func InputKeyOf(s param.Settings) InputKey {
	key := InputKey{data: DataKeyOf(s), annotation: s.Annotation, traits: s.Traits}
	for side, p := range param.FeatureLists {
		if p != nil {
			key.lists[side] = p.Get(s)
		}
	}
	return key
}

// SameInputs reports whether two settings load the same Inputs.
func SameInputs(a, b param.Settings) bool { return InputKeyOf(a) == InputKeyOf(b) }

// SameData reports whether two settings give the same features and values.
func SameData(a, b param.Settings) bool { return DataKeyOf(a) == DataKeyOf(b) }
