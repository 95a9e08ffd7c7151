package memory

import (
	"reflect"
	"slices"
)

// SizeOf estimates the bytes that a value keeps from being collected, without looking into the shared types.
// It leaves out the text of strings, and what only functions or the entries of maps lead to.
// Nothing may change the value meanwhile.
func SizeOf(value any, shared ...reflect.Type) int64 {
	s := sizer{shared: shared, seen: map[uintptr]bool{}, flat: map[reflect.Type]bool{}}
	return s.beyond(reflect.ValueOf(value))
}

type sizer struct {
	shared []reflect.Type
	seen   map[uintptr]bool
	// flat says of a type whether it leads to nothing that is counted.
	flat map[reflect.Type]bool
}

// beyond is the size of what a value points to.
func (s sizer) beyond(v reflect.Value) (size int64) {
	if !v.IsValid() || s.isFlat(v.Type()) {
		return 0
	}
	switch v.Kind() {
	case reflect.Interface:
		return s.beyond(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			size += s.beyond(v.Field(i))
		}
		return size
	case reflect.Array:
		return s.beyondElements(v)
	}
	if v.IsNil() || s.seen[v.Pointer()] {
		return 0
	}
	s.seen[v.Pointer()] = true
	each := int64(v.Type().Elem().Size())
	switch v.Kind() {
	case reflect.Pointer:
		return each + s.beyond(v.Elem())
	case reflect.Map:
		const roomForEach = 2
		return roomForEach * int64(v.Len()) * (each + int64(v.Type().Key().Size()))
	}
	return int64(v.Cap())*each + s.beyondElements(v)
}

func (s sizer) beyondElements(v reflect.Value) (size int64) {
	if s.isFlat(v.Type().Elem()) {
		return 0
	}
	for i := range v.Len() {
		size += s.beyond(v.Index(i))
	}
	return size
}

func (s sizer) isFlat(t reflect.Type) bool {
	flat, known := s.flat[t]
	if known {
		return flat
	}
	switch flat = true; t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map, reflect.Interface:
		flat = false
	case reflect.Array:
		flat = s.isFlat(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			flat = flat && s.isFlat(field.Type)
		}
	}
	s.flat[t] = flat || slices.Contains(s.shared, t)
	return s.flat[t]
}
