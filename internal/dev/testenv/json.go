package testenv

import (
	"fmt"
	"testing"
)

// CheckJSONKept fails for each value of a decoded JSON document that another lacks. The other may have more fields.
func CheckJSONKept(t testing.TB, want, got any, same func(want, got float64) bool) {
	var check func(path string, want, got any)
	check = func(path string, want, got any) {
		switch want := want.(type) {
		case map[string]any:
			fields, _ := got.(map[string]any)
			for name, value := range want {
				check(path+"."+name, value, fields[name])
			}
		case []any:
			items, _ := got.([]any)
			if len(items) != len(want) {
				t.Errorf("%s had %d items, and now has %d", path, len(want), len(items))
				return
			}
			for i, item := range want {
				check(fmt.Sprintf("%s[%d]", path, i), item, items[i])
			}
		case float64:
			if number, ok := got.(float64); !ok || !same(want, number) {
				t.Errorf("%s was %v, and is now %v", path, want, got)
			}
		default:
			if want != got {
				t.Errorf("%s was %v, and is now %v", path, want, got)
			}
		}
	}
	check("", want, got)
}
