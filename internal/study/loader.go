package study

import (
	"context"
	"slices"

	"biview/engine"
	"biview/internal/study/param"
)

// Options are the choices that leave the results as they are.
type Options struct {
	// Memory is the budget for the caches, in bytes; see [Budget]. Zero means the default.
	Memory int64
	// Interactive keeps small tables as they were read, so that another transform needs no reading.
	Interactive bool
	// Checksums fills in [File.SHA256]. Interactive implies it.
	Checksums bool
}

// Loader loads inputs and remembers them. It is safe for concurrent use.
type Loader struct {
	options Options
	budget  *Budget
	// turn is held while loading, and guards the rest.
	turn     chan struct{}
	files    map[fileKey]*storedFile
	prepared Cache[preparedKey, *prepared]
	latest   *Inputs
}

// NewLoader returns a Loader with nothing loaded.
func NewLoader(options Options) *Loader {
	return &Loader{options: options, budget: newBudget(options), turn: make(chan struct{}, 1), files: map[fileKey]*storedFile{}, prepared: Cache[preparedKey, *prepared]{Most: keptDatasets}}
}

// Options returns those that the Loader was made with.
func (p *Loader) Options() Options { return p.options }

// Load returns the inputs that the settings name: the very same value as last
// time if they have not changed. When preparing fails, the Inputs returned
// beside the error hold the Report so far.
func (p *Loader) Load(ctx context.Context, s param.Settings, progress engine.Progress) (*Inputs, error) {
	select {
	case p.turn <- struct{}{}:
		defer func() { <-p.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	key := InputKeyOf(s)
	if p.latest != nil && p.latest.key == key {
		return p.latest, nil
	}
	l := &loading{Loader: p, settings: s, inputs: &Inputs{key: key, Memory: p.budget.searchMemory(p.options.Memory), Budget: p.budget, Caches: Caches{budget: p.budget}}}
	if err := l.load(ctx, progress); err != nil {
		if ctx.Err() == nil {
			l.forgetFresh()
		}
		return l.inputs, err
	}
	p.latest = l.inputs
	return l.inputs, nil
}

// loading is the state of one call of Load.
type loading struct {
	*Loader
	settings param.Settings
	inputs   *Inputs
	// fresh are the files that this call read.
	fresh []fileKey
}

// forgetFresh lets the user correct a file that could not be used, and try again.
func (l *loading) forgetFresh() {
	for _, key := range l.fresh {
		if rereadable(key.path) {
			delete(l.files, key)
		}
	}
}

func (l *loading) load(ctx context.Context, progress engine.Progress) error {
	load := l.loadViews
	if l.settings.Input.Network != "" {
		load = l.loadNetwork
	} else if l.settings.Input.Table != "" {
		load = l.loadTable
	}
	if err := load(ctx, progress); err != nil {
		return err
	}
	if err := l.chooseTraits(ctx); err != nil {
		return err
	}
	if err := l.readLists(ctx); err != nil {
		return err
	}
	if err := l.annotate(ctx); err != nil {
		return err
	}
	l.warnOfIdleReading()
	return l.inputs.chooseDisplayNames(l.settings.Annotation.NamesFrom.Items())
}

func (l *loading) note(notices ...string) {
	for _, notice := range notices {
		if !slices.Contains(l.inputs.Notices, notice) {
			l.inputs.Notices = append(l.inputs.Notices, notice)
		}
	}
}
