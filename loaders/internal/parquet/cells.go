package parquet

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"biview/loaders/internal/text"
)

// cellWriter appends one value as the text of a cell.
type cellWriter func(line, value []byte) []byte

// writerFor follows LogicalTypes.md of the format's specification.
func writerFor(element format.SchemaElement) cellWriter {
	kind, logical := element.Type.V, logicalType(element)
	isWhole := kind == format.Int32 || kind == format.Int64
	isBytes := kind == format.ByteArray || kind == format.FixedLenByteArray
	if decimal, ok := logical.(*format.DecimalType); ok && (isWhole || isBytes) {
		return decimalWriter(isWhole, int(decimal.Scale))
	}
	switch {
	case isWhole:
		return wholeWriter(logical)
	case isBytes:
		return bytesWriter(logical, element.TypeLength.V, kind == format.FixedLenByteArray)
	case kind == format.Boolean:
		return func(line, value []byte) []byte { return append(line, [2]string{"FALSE", "TRUE"}[value[0]&1]...) }
	case kind == format.Float:
		return func(line, value []byte) []byte {
			return appendFloat(line, float64(math.Float32frombits(binary.LittleEndian.Uint32(value))), 32)
		}
	case kind == format.Double:
		return func(line, value []byte) []byte {
			return appendFloat(line, math.Float64frombits(binary.LittleEndian.Uint64(value)), 64)
		}
	}
	// What is left is the timestamp of Impala and Spark: nanoseconds, then a Julian day.
	const julianEpoch = 2440588
	return func(line, value []byte) []byte {
		return appendMoment(line, time.Unix((signed(value[8:])-julianEpoch)*secondsInDay, signed(value[:8])))
	}
}

// logicalType also translates the annotations that older writers give instead.
func logicalType(element format.SchemaElement) format.LogicalTypeValue {
	if element.LogicalType.Value != nil || !element.ConvertedType.Valid {
		return element.LogicalType.Value
	}
	millis, micros := format.TimeUnit{Value: &format.MilliSeconds{}}, format.TimeUnit{Value: &format.MicroSeconds{}}
	return map[deprecated.ConvertedType]format.LogicalTypeValue{
		deprecated.Decimal:         &format.DecimalType{Scale: element.Scale.V},
		deprecated.Date:            &format.DateType{},
		deprecated.TimeMillis:      &format.TimeType{Unit: millis},
		deprecated.TimeMicros:      &format.TimeType{Unit: micros},
		deprecated.TimestampMillis: &format.TimestampType{Unit: millis},
		deprecated.TimestampMicros: &format.TimestampType{Unit: micros},
		deprecated.Uint32:          &format.IntType{},
		deprecated.Uint64:          &format.IntType{},
	}[element.ConvertedType.V]
}

const secondsInDay = 24 * 60 * 60

func wholeWriter(logical format.LogicalTypeValue) cellWriter {
	switch t := logical.(type) {
	case *format.DateType:
		return func(line, value []byte) []byte { return appendMoment(line, time.Unix(signed(value)*secondsInDay, 0)) }
	case *format.TimestampType:
		return func(line, value []byte) []byte { return appendMoment(line, sinceEpoch(signed(value), t.Unit)) }
	case *format.TimeType:
		return func(line, value []byte) []byte {
			return sinceEpoch(signed(value), t.Unit).UTC().AppendFormat(line, "15:04:05.999999999")
		}
	case *format.IntType:
		if !t.IsSigned {
			return func(line, value []byte) []byte {
				return strconv.AppendUint(line, uint64(signed(value))&(math.MaxUint64>>(64-8*len(value))), 10)
			}
		}
	}
	return func(line, value []byte) []byte { return strconv.AppendInt(line, signed(value), 10) }
}

func bytesWriter(logical format.LogicalTypeValue, width int32, fixed bool) cellWriter {
	if _, isHalf := logical.(*format.Float16Type); isHalf && fixed && width == 2 {
		return func(line, value []byte) []byte {
			return appendFloat(line, halfFloat(binary.LittleEndian.Uint16(value)), 64)
		}
	}
	if _, isUUID := logical.(*format.UUIDType); isUUID && fixed && width == 16 {
		return func(line, v []byte) []byte {
			return fmt.Appendf(line, "%x-%x-%x-%x-%x", v[:4], v[4:6], v[6:8], v[8:10], v[10:])
		}
	}
	return func(line, value []byte) []byte { return append(line, text.AsCell(string(value))...) }
}

// decimalWriter reads a whole number, or else big-endian bytes in two's complement, as a multiple of 10^-scale.
func decimalWriter(isWhole bool, scale int) cellWriter {
	const mostBytes, largestScale = 32, 76
	return func(line, value []byte) []byte {
		unscaled := new(big.Int)
		switch {
		case len(value) == 0 || len(value) > mostBytes || scale < -largestScale || scale > largestScale:
			return append(line, "invalid decimal"...)
		case isWhole:
			unscaled.SetInt64(signed(value))
		case value[0] < 0x80:
			unscaled.SetBytes(value)
		default:
			unscaled.SetBytes(value).Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(value))))
		}
		if scale == 0 {
			return unscaled.Append(line, 10)
		}
		number, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", unscaled, -scale), 64) // It is within range.
		return appendFloat(line, number, 64)
	}
}

// signed reads four or eight bytes.
func signed(value []byte) int64 {
	if len(value) == 4 {
		return int64(int32(binary.LittleEndian.Uint32(value)))
	}
	return int64(binary.LittleEndian.Uint64(value))
}

// appendFloat writes the fewest digits that give the value back. Whole numbers, which may be ids, have no exponent.
func appendFloat(line []byte, value float64, bits int) []byte {
	if value == math.Trunc(value) && math.Abs(value) <= 1<<53 {
		return strconv.AppendInt(line, int64(value), 10)
	}
	return strconv.AppendFloat(line, value, 'g', -1, bits)
}

// halfFloat reads IEEE 754's binary16.
func halfFloat(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

func sinceEpoch(count int64, unit format.TimeUnit) time.Time {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.UnixMilli(count)
	case *format.MicroSeconds:
		return time.UnixMicro(count)
	}
	return time.Unix(0, count)
}

// appendMoment writes midnight as a bare date, since pandas keeps its dates as timestamps.
func appendMoment(line []byte, t time.Time) []byte {
	if t = t.UTC(); t.Unix()%secondsInDay == 0 && t.Nanosecond() == 0 {
		return t.AppendFormat(line, time.DateOnly)
	}
	return t.AppendFormat(line, "2006-01-02 15:04:05.999999999")
}
