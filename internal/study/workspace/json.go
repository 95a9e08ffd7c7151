package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	jsonv1 "github.com/go-json-experiment/json/v1"
)

// JSON has no NaN or infinity, and encoding/json fails on them, which would lose
// a session to one undefined statistic. This library reads the same field tags,
// but lets every float64 that is not finite be stored as "NaN", "+Inf" or "-Inf".
// The files in testdata show that no upgrade of it changes what is read.

func marshal[T any](value T) ([]byte, error) {
	return json.Marshal(value, jsonv1.DefaultOptionsV1(), json.WithMarshalers(json.MarshalToFunc(encodeFloat)))
}

func unmarshal[T any](text []byte, value T) error {
	return json.Unmarshal(text, value, jsonv1.DefaultOptionsV1(), json.WithUnmarshalers(json.UnmarshalFromFunc(decodeFloat)))
}

func encode(w io.Writer, stored *file) error {
	text, err := marshal(stored)
	for _, r := range stored.Results {
		if err == nil {
			text, err = withField(text, resultFields(), r)
		}
	}
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}

func decode(text []byte, stored *file) error {
	results, err := readObject(text, stored, resultFields())
	for _, r := range results {
		stored.Results = append(stored.Results, r.(Result))
	}
	return err
}

// plainMark is a [Mark] without its methods, and so without its item in JSON.
type plainMark Mark

// MarshalJSON writes the mark with its item.
func (m Mark) MarshalJSON() ([]byte, error) {
	text, err := marshal(plainMark(m))
	if err != nil || m.Item == nil {
		return text, err
	}
	return withField(text, schemas[m.Method].Items, m.Item)
}

// UnmarshalJSON reads the mark with its item.
func (m *Mark) UnmarshalJSON(text []byte) error {
	var named struct {
		Method Method `json:"method"`
	}
	if err := unmarshal(text, &named); err != nil {
		return err
	}
	items, err := readObject(text, (*plainMark)(m), schemas[named.Method].Items)
	if items != nil {
		m.Item = items[0]
	}
	return err
}

func resultFields() (fields []Field) {
	for _, method := range slices.Sorted(maps.Keys(schemas)) {
		fields = append(fields, schemas[method].Results...)
	}
	return fields
}

// withField adds a value, under the key that its type has, to the end of an object.
func withField(object []byte, fields []Field, value Stored) ([]byte, error) {
	i := slices.IndexFunc(fields, func(f Field) bool { return f.holds(value) })
	if i < 0 {
		return nil, fmt.Errorf("a workspace has no field for a %T", value)
	}
	text, err := marshal(value)
	return fmt.Appendf(object[:len(object)-1], ",%q:%s}", fields[i].Key, text), err
}

// readObject fills a struct from an object, and returns the values of those further fields that the object has.
func readObject[T file | plainMark](text []byte, into *T, fields []Field) (values []Stored, err error) {
	var object map[string]jsontext.Value
	if err := cmp.Or(unmarshal(text, into), unmarshal(text, &object)); err != nil {
		return nil, err
	}
	for _, f := range fields {
		if stored := object[f.Key]; stored != nil && stored.Kind() != 'n' {
			value := reflect.New(f.Type).Interface().(Stored)
			values, err = append(values, value), cmp.Or(err, unmarshal(stored, value))
		}
	}
	return values, err
}

func encodeFloat(encoder *jsontext.Encoder, value float64) error {
	if !math.IsNaN(value) && !math.IsInf(value, 0) {
		return errors.ErrUnsupported
	}
	return encoder.WriteToken(jsontext.String(strconv.FormatFloat(value, 'g', -1, 64)))
}

func decodeFloat(decoder *jsontext.Decoder, value *float64) error {
	if decoder.PeekKind() != '"' {
		return errors.ErrUnsupported
	}
	token, err := decoder.ReadToken()
	if err != nil {
		return err
	}
	if *value, err = strconv.ParseFloat(token.String(), 64); err != nil {
		return fmt.Errorf("%q is not a number", token.String())
	}
	return nil
}
