package study

import (
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestAnIDThatLostItsDigitsIsAWarning(t *testing.T) {
	s, book := smallStudy(t, map[string]string{}), excelize.NewFile()
	rows := [][]any{{"id", "age"}, {"a", 1}, {"b", 2}, {"c", 3}, {1.2345678901234567e18, 4}}
	var err error
	for i, row := range rows {
		err = errors.Join(err, book.SetSheetRow("Sheet1", "A"+string(rune('1'+i)), &row))
	}
	if err := errors.Join(err, book.SaveAs("samples.xlsx")); err != nil {
		t.Fatal(err)
	}
	s.Annotation.Samples = "samples.xlsx"
	wantWords(t, strings.Join(mustLoad(t, NewLoader(Options{}), s).Warnings, "\n"), "samples.xlsx", "only 15 digits")
}
