package parquet

import (
	"slices"

	"github.com/parquet-go/parquet-go/format"
)

// ancestor is a group of the schema whose members are being listed.
type ancestor struct {
	// prefix goes before its members' names, and left counts those still to come.
	prefix string
	left   int32
	// level counts the optional groups from the root down to this one.
	level int32
	// list names the column of the file that it is part of, and repeated is set if that has many values to a row.
	list     string
	repeated bool
}

// findColumns walks the schema, which lists a tree depth first, and returns the number of its leaves.
// The members of a struct become columns named outer.inner.
func (f *File) findColumns(schema []format.SchemaElement) (leaves int, err error) {
	const deepest = 100
	if len(schema) == 0 {
		return 0, damaged("it has no schema")
	}
	path := []ancestor{{left: schema[0].NumChildren.V}}
	for _, element := range schema[1:] {
		for len(path) > 0 && path[len(path)-1].left <= 0 {
			path = path[:len(path)-1]
		}
		if len(path) == 0 || len(path) > deepest {
			return 0, damaged("its schema is no tree")
		}
		path[len(path)-1].left--
		own := path[len(path)-1].member(element)
		if own.left > 0 || !element.Type.Valid {
			path = append(path, own)
			continue
		}
		if leaves++; own.repeated {
			f.Skipped = append(f.Skipped, own.list)
			continue
		}
		c := &column{file: f, name: own.prefix[:len(own.prefix)-1], leaf: leaves - 1, level: own.level, kind: element.Type.V}
		if c.width, err = valueWidth(element); err != nil {
			return 0, err
		}
		c.write = writerFor(element)
		f.columns = append(f.columns, c)
	}
	f.Skipped = slices.Compact(f.Skipped)
	return leaves, nil
}

func (a ancestor) member(element format.SchemaElement) ancestor {
	if a.prefix == "" {
		a.list = element.Name
	}
	a.prefix, a.left = a.prefix+element.Name+".", element.NumChildren.V
	switch element.RepetitionType.V {
	case format.Optional:
		a.level++
	case format.Repeated:
		a.repeated = true
	case format.Required:
	}
	return a
}

// variableWidth is the width of values that each have their own.
const variableWidth = 0

// valueWidth is the bytes of one value once decoded.
func valueWidth(element format.SchemaElement) (int, error) {
	switch element.Type.V {
	case format.Boolean:
		return 1, nil
	case format.Int32, format.Float:
		return 4, nil
	case format.Int64, format.Double:
		return 8, nil
	case format.Int96:
		return 12, nil
	case format.ByteArray:
		return variableWidth, nil
	case format.FixedLenByteArray:
		if element.TypeLength.V > 0 {
			return int(element.TypeLength.V), nil
		}
	}
	return 0, damaged("a column is of no known type")
}
