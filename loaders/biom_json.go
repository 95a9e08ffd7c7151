package loaders

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/decimal"
)

// listSeparator joins the items of a list in the metadata, as biom convert does for a taxonomy.
const listSeparator = "; "

// biomDecoder walks through the JSON once, in whatever order its keys come.
type biomDecoder struct {
	*jsontext.Decoder
	in   *input
	file biomFile
}

func decodeBIOM(in *input) (*biomFile, error) {
	// A text that never ends must not be held whole.
	source := &io.LimitedReader{R: in.source, N: in.budget.limit}
	d := &biomDecoder{Decoder: jsontext.NewDecoder(source, jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true)), in: in}
	err := d.eachKey(d.readPart)
	if err == nil {
		if _, err = d.ReadToken(); errors.Is(err, io.EOF) {
			return &d.file, nil
		} else if err == nil {
			err = errors.New("more follows the end of the table")
		}
	}
	syntax, isSyntax := errors.AsType[*jsontext.SyntacticError](err)
	switch {
	case source.N == 0:
		return nil, in.errorf("%w", in.budget.refuse(in.budget.limit+1))
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, in.errorf("the JSON stops short, so the file is truncated; copy or download it again")
	case isSyntax:
		return nil, in.errorf("byte %d: this is not valid JSON (%w); write the table again", syntax.ByteOffset+1, syntax.Err)
	}
	return nil, in.errorf("byte %d: %w", d.InputOffset(), err)
}

func (d *biomDecoder) readPart(key string) (err error) {
	switch key {
	case "rows":
		return d.readSide(&d.file.sides[0])
	case "columns":
		return d.readSide(&d.file.sides[1])
	case "data":
		d.file.hasData = true
		return d.eachItem(d.readNumbers)
	case "shape":
		d.file.shape, err = d.text()
	case "matrix_type":
		d.file.matrixType, err = d.text()
		d.file.matrixType = strings.ToLower(d.file.matrixType)
	default:
		err = d.SkipValue()
	}
	return err
}

func (d *biomDecoder) readSide(side *biomSide) error {
	*side = biomSide{places: make(map[string]int)}
	return d.eachItem(func() error {
		side.ids = append(side.ids, "")
		if err := d.in.budget.spend(nameCost + int64(len(d.in.name)+len(side.fields)*stringCost)); err != nil {
			return err
		}
		return d.eachKey(func(key string) (err error) {
			switch {
			case key == "id":
				side.ids[len(side.ids)-1], err = d.text()
				return err
			case key != "metadata":
				return d.SkipValue()
			case d.PeekKind() == '{':
				return d.eachKey(func(name string) error { return d.readMetadata(side, name) })
			}
			// R's biomformat writes a bare list.
			return d.readMetadata(side, key)
		})
	})
}

func (d *biomDecoder) readMetadata(side *biomSide, name string) error {
	value, err := d.text()
	if err != nil || value == "" {
		return err
	}
	place, known := side.places[name]
	cost := len(value)
	if !known {
		place, cost = len(side.fields), cost+nameCost+len(side.ids)*stringCost
		side.places[name], side.fields = place, append(side.fields, engine.Field{Name: d.in.keep(name, 1)})
	}
	field := &side.fields[place]
	field.Values = append(resized(field.Values, len(side.ids)-1), value)
	return d.in.budget.spend(int64(cost))
}

func (d *biomDecoder) readNumbers() error {
	b := &d.file
	before := len(b.numbers)
	err := d.eachItem(func() error {
		value, err := d.ReadValue()
		if err != nil {
			return err
		}
		number, ok := decimal.Parse(strings.Trim(string(value), `"`), '.')
		if value.Kind() == 'n' || string(value) == `"NA"` {
			number = math.NaN()
		} else if !ok {
			return fmt.Errorf("the data hold %s, which is not a number", naming.Quote(string(value)))
		}
		b.numbers = append(b.numbers, number)
		// Growing the list holds it twice.
		return d.in.budget.spend(2 * numberCost)
	})
	if b.lists++; b.lists == 1 {
		b.width = len(b.numbers)
	} else if len(b.numbers)-before != b.width {
		b.width = -1
	}
	return err
}

// text reads any value as one cell, with the values of a list or an object one after another.
func (d *biomDecoder) text() (string, error) {
	var items []string
	for depth := d.StackDepth(); ; {
		within, read := d.StackIndex(d.StackDepth())
		token, err := d.ReadToken()
		if err != nil {
			return "", err
		}
		if isKey := within == '{' && read%2 == 0; !isKey && strings.ContainsRune(`"0tf`, rune(token.Kind())) {
			items = append(items, token.String())
		}
		if d.StackDepth() == depth {
			return d.in.keep(strings.TrimSpace(strings.Join(items, listSeparator)), 1), nil
		}
	}
}

func (d *biomDecoder) eachKey(do func(key string) error) error {
	return d.eachIn('{', '}', func() error {
		key, err := d.ReadToken()
		if err != nil {
			return err
		}
		return do(key.String())
	})
}

func (d *biomDecoder) eachItem(do func() error) error { return d.eachIn('[', ']', do) }

func (d *biomDecoder) eachIn(opening, closing jsontext.Kind, do func() error) error {
	token, err := d.ReadToken()
	if err == nil && token.Kind() != opening {
		return fmt.Errorf("this is JSON, but a BIOM table would have %c here; export the table as text", opening)
	}
	for err == nil && d.PeekKind() != closing {
		if err = do(); err == nil {
			err = d.in.ctx.Err()
		}
	}
	if err == nil {
		_, err = d.ReadToken()
	}
	return err
}
