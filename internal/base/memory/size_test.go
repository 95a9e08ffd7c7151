package memory

import (
	"reflect"
	"testing"
	"unsafe"
)

func TestSizeOfCountsEachBlockOnce(t *testing.T) {
	type data struct{ values []float64 }
	type result struct {
		rows   [][]int32
		self   *result
		boxed  any
		source *data
	}
	row := make([]int32, 10, 1000)
	r := &result{rows: [][]int32{row, row, nil}, boxed: make([]byte, 500), source: &data{make([]float64, 1e5)}}
	r.self = r
	want := int64(unsafe.Sizeof(*r) + 3*unsafe.Sizeof(row) + 4000 + 500)
	if got := SizeOf(r, reflect.TypeFor[*data]()); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}
