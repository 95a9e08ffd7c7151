package workspace

import (
	"reflect"

	"biview/internal/study"
	"biview/internal/study/param"
)

// Stored is something of a method's that a workspace holds, as a pointer to a struct that JSON can hold.
type Stored interface {
	// Validate refuses what would make the explorer index out of range.
	Validate() error
}

// Result is a method's whole answer.
type Result interface {
	Stored
	// FoundWith returns the settings that it was computed with, which need not be the workspace's.
	FoundWith() *param.Settings
}

// Indexed is a [Result] that points into the data, and can also be searched without them.
type Indexed interface {
	// BelongsTo reports whether its indices point to features of its names in some inputs.
	BelongsTo(*study.Inputs) bool
	// Members names its features, perhaps repeatedly.
	Members() (x, y []string)
}

// Field is where one type of [Stored] value stands in the file.
type Field struct {
	Key string
	// Type is the struct.
	Type reflect.Type
}

// FieldFor declares that values of type *T are stored under a key.
func FieldFor[T any, _ interface {
	*T
	Stored
}](key string) Field {
	return Field{key, reflect.TypeFor[T]()}
}

func (f Field) holds(value Stored) bool { return reflect.TypeOf(value) == reflect.PointerTo(f.Type) }

// Schema is what a workspace keeps of one method.
type Schema struct {
	// Results are fields of the workspace, and Items fields of a mark.
	Results, Items []Field
}

var schemas = map[Method]Schema{}

// Register makes workspaces keep a method's results and marked items. Call it while initialising.
func Register(method Method, schema Schema) { schemas[method] = schema }

// ResultOf returns the workspace's result of a type, or nil.
func ResultOf[R Result](w *Workspace) (result R) {
	for _, r := range w.Results {
		if typed, ok := r.(R); ok {
			return typed
		}
	}
	return result
}

// ItemOf returns a mark's item if it has the type, or nil.
func ItemOf[I Stored](m Mark) I {
	item, _ := m.Item.(I)
	return item
}
