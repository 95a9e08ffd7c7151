package output

import (
	"bytes"
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"
)

// sheetEncoder writes the XML of a sheet's rows as excelize's stream writer
// does, which is much slower and keeps every sheet until the last is done.
type sheetEncoder struct {
	// starts open each column's cells, up to the number of the row.
	starts []string
}

func newSheetEncoder(columns int) sheetEncoder {
	starts := make([]string, min(columns, excelize.MaxColumns))
	for i := range starts {
		name, _ := excelize.ColumnNumberToName(i + 1) // It fails only past MaxColumns.
		starts[i] = `<c r="` + name
	}
	return sheetEncoder{starts}
}

// appendRow writes values, never formulas. Rows are numbered from 1.
func (e sheetEncoder) appendRow(text []byte, number int, row []Cell) []byte {
	var room [20]byte
	digits := strconv.AppendInt(room[:0], int64(number), 10)
	text = append(append(append(text, `<row r="`...), digits...), `">`...)
	for i, cell := range row[:min(len(row), len(e.starts))] {
		if cell.kind == missingCell {
			continue
		}
		text = append(append(text, e.starts[i]...), digits...)
		switch {
		case cell.kind == textCell:
			text = append(appendSheetText(append(text, `" t="inlineStr"><is><t`...), cell.text), "</t></is></c>"...)
		case cell.kind == integerCell:
			text = append(strconv.AppendInt(append(text, `"><v>`...), int64(cell.number), 10), "</v></c>"...)
		case cell.kind == numberCell:
			text = append(appendSheetNumber(append(text, `"><v>`...), cell.number), "</v></c>"...)
		case cell == Bool(true):
			text = append(text, `" t="b"><v>1</v></c>`...)
		default:
			text = append(text, `" t="b"><v>0</v></c>`...)
		}
	}
	return append(text, "</row>"...)
}

// appendSheetNumber cuts a number to the digits that a spreadsheet keeps.
func appendSheetNumber(text []byte, value float64) []byte {
	const kept = 15
	start := len(text)
	text = strconv.AppendFloat(text, value, 'f', -1, 64)
	if len(text)-start <= kept {
		return text
	}
	digits, fraction := 0, false
	for i := start; i < len(text); i++ {
		switch c := text[i]; {
		case c == '.' && digits >= kept, fraction && digits == kept:
			return text[:i]
		case c == '.':
			fraction = true
		case digits >= kept:
			text[i] = '0'
		case c > '0' || c == '0' && digits > 0:
			digits++
		}
	}
	return text
}

// characterCode matches what a spreadsheet would read as the code of a character.
var characterCode = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^x[0-9a-fA-F]{4}_`) })

// appendSheetText closes the start tag of a text, and writes the text.
func appendSheetText(text []byte, value string) []byte {
	value = sheetText(value)
	if strings.HasPrefix(value, " ") || strings.HasSuffix(value, " ") {
		text = append(text, ` xml:space="preserve"`...)
	}
	text = append(text, '>')
	if !hasAny(value, &specialInXML) && !strings.Contains(value, "_x") {
		return append(text, value...)
	}
	escaped, pieces := bytes.NewBuffer(text), strings.SplitAfter(value, "_")
	for i, piece := range pieces {
		if i > 0 && characterCode().MatchString(piece) {
			escaped.WriteString("x005F_")
		}
		_ = xml.EscapeText(escaped, []byte(piece)) // A buffer takes every write.
	}
	return escaped.Bytes()
}
