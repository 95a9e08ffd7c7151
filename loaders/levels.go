package loaders

import (
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
)

// levels numbers the names of a way in the order in which they come.
type levels struct {
	in *input
	engine.Way
	// index has each name both as written and as kept.
	index map[string]int32
}

func (p *longPlan) newLevels() []*levels {
	all := make([]*levels, len(p.ways))
	for i, column := range p.ways {
		all[i] = &levels{p.in, engine.Way{Name: p.label(column)}, map[string]int32{"": noLevel}}
	}
	return all
}

// finish returns the way, once all rows are read.
func (l *levels) finish() engine.Way {
	if _, used := l.index["NA"]; used {
		l.in.notef(`column %s has "NA", which was read as a name; if it means missing, remove those rows`, naming.Quote(l.Name))
	}
	l.in.noteLookalikes(l.Name, l.Levels, len(l.Levels))
	return l.Way
}

// noLevel is the level of an empty name.
const noLevel = -1

func (l *levels) find(cell string, line int) (int32, error) {
	if level, known := l.index[cell]; known {
		return level, nil
	}
	name := l.in.keep(cell, line)
	level, known := l.index[name]
	if !known {
		level, l.Levels = int32(len(l.Levels)), append(l.Levels, name)
		l.index[name] = level
	}
	if name != cell {
		l.index[strings.Clone(cell)] = level
	}
	err := checkShape(len(l.Levels), 1)
	if err == nil {
		err = l.in.budget.spend(int64(nameCost + len(cell)))
	}
	if err != nil {
		return 0, l.in.lineErrorf(line, "%w", err)
	}
	return level, nil
}
