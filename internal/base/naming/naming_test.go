package naming

import (
	"fmt"
	"testing"
)

func TestKeepApartPassesOverTakenNames(t *testing.T) {
	got := fmt.Sprint(KeepApart([]string{"a", "b", "a", "a#2", "a"}))
	if want := "[a b a#3 a#2 a#4] [a]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
