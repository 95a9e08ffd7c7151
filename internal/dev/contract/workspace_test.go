package contract

import (
	"encoding"
	"reflect"
	"strings"
	"testing"

	"biview/internal/param"
	"biview/internal/pipeline"
	"biview/internal/workspace"
)

func TestWorkspaceFields(t *testing.T) {
	checkRecord(t, "workspace.txt", storedFields(t, "", reflect.TypeFor[workspace.Workspace]()))
}

// storedFields lists the JSON path and type of every value within a type. The
// settings, which stand in many places, are spelt out only once.
func storedFields(t *testing.T, path string, of reflect.Type) []string {
	kind := of.Kind()
	switch {
	case of == reflect.TypeFor[param.Settings]() && path != ".settings":
		return []string{path + " settings"}
	case of == reflect.TypeFor[pipeline.EdgeList]():
		return []string{path + ".x[] integer", path + ".y[] integer", path + ".weight[] number"}
	case kind == reflect.String, of.Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		return []string{path + " string"}
	case kind == reflect.Bool:
		return []string{path + " boolean"}
	case kind >= reflect.Int && kind <= reflect.Uint64:
		return []string{path + " integer"}
	case kind == reflect.Float64:
		return []string{path + " number"}
	case kind == reflect.Pointer:
		return storedFields(t, path, of.Elem())
	case kind == reflect.Slice, kind == reflect.Array:
		return storedFields(t, path+"[]", of.Elem())
	case kind == reflect.Map:
		return storedFields(t, path+"{}", of.Elem())
	case kind != reflect.Struct:
		t.Errorf("%s is a %s, which a workspace cannot be relied on to keep", path, of)
		return nil
	}
	var fields []string
	for field := range of.Fields() {
		switch name, _, _ := strings.Cut(field.Tag.Get("json"), ","); {
		case name == "" && field.Anonymous:
			fields = append(fields, storedFields(t, path, field.Type)...)
		case name == "-" || !field.IsExported():
		case name == "":
			t.Errorf("%s.%s is stored in workspaces, so it needs a json tag", of, field.Name)
		default:
			fields = append(fields, storedFields(t, path+"."+name, field.Type)...)
		}
	}
	return fields
}
