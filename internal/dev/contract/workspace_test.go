package contract

import (
	"encoding"
	"reflect"
	"strings"
	"testing"

	"biview/internal/method/all"
	"biview/internal/method/bimodules"
	"biview/internal/method/blockmodel"
	"biview/internal/method/communities"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

func TestWorkspaceFields(t *testing.T) {
	fields := storedFields(t, "", reflect.TypeFor[workspace.Workspace]())
	for key, section := range map[string]reflect.Type{
		"bimodules": reflect.TypeFor[bimodules.Settings](), "tuning": reflect.TypeFor[bimodules.TuneSettings](),
		"communities": reflect.TypeFor[communities.Settings](), "blockmodel": reflect.TypeFor[blockmodel.Settings](),
	} {
		fields = append(fields, storedFields(t, ".settings."+key, section)...)
	}
	for _, m := range all.Methods {
		for path, stored := range map[string][]workspace.Field{".": m.Stored.Results, ".marks[].": m.Stored.Items} {
			for _, field := range stored {
				fields = append(fields, storedFields(t, path+field.Key, field.Type)...)
			}
		}
	}
	checkRecord(t, "workspace.txt", fields)
}

// storedFields lists the JSON path and type of every value within a type. The
// settings, which stand in many places, are spelt out only once.
func storedFields(t *testing.T, path string, of reflect.Type) []string {
	kind := of.Kind()
	switch {
	case of == reflect.TypeFor[param.Settings]() && path != ".settings":
		return []string{path + " settings"}
	case of == reflect.TypeFor[[]bimodules.Bimodule]() && strings.HasSuffix(path, ".parts"):
		return []string{path + "[] bimodule"}
	case of == reflect.TypeFor[communities.EdgeList]():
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
