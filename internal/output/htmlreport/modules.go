package htmlreport

import (
	"fmt"
	"slices"
	"strconv"

	"biview/engine"
	"biview/internal/base/parallel"
	"biview/views"
)

// chapter is what the page has room for of one module.
type chapter struct {
	blocks []Block
	html   string
	// complete is set once it has its figures, or if there are none.
	complete bool
}

func moduleID(index int) string { return "m" + strconv.Itoa(index+1) }

// modules writes the list, and of the modules as much as fits a budget of bytes.
// Tables come first, as searching needs them, but they leave figures a third of the room.
func (r *Report) modules(p *page, budget int) {
	if len(r.Modules) == 0 {
		return
	}
	const notice, linkBytes = 500, 24
	listed := len(r.Modules)
	chapters := make([]chapter, listed)
	for {
		trial := &page{}
		if r.list(trial, chapters[:listed]); trial.Len() <= budget/3 || listed == 1 || r.Modules[listed-1].Marked {
			budget -= trial.Len() + notice + linkBytes*listed
			break
		}
		listed = listed * 4 / 5
	}
	chapters = chapters[:listed]
	budget -= r.fill(p, chapters, budget*2/3, true, r.Progress.Span(0, 0.3))
	r.fill(p, chapters, budget, false, r.Progress.Span(0.3, 1))
	r.list(p, chapters)
	for _, c := range chapters {
		p.raw(c.html)
	}
}

// fill writes chapters, bare or in full, until one does not fit, and returns the bytes that it added.
func (r *Report) fill(p *page, chapters []chapter, budget int, bare bool, progress engine.Progress) (added int) {
	const batch = 16
	for start := 0; start < len(chapters) && p.err == nil; start += batch {
		next := slices.Clone(chapters[start:min(start+batch, len(chapters))])
		errs := make([]error, len(next))
		p.fail(parallel.For(p.ctx, len(next), func(i int) {
			if !next[i].complete && (bare || next[i].html != "") {
				errs[i] = r.writeChapter(&page{ctx: p.ctx, bare: bare}, start+i, &next[i])
			}
		}))
		for i, c := range next {
			growth := len(c.html) - len(chapters[start+i].html)
			if p.fail(errs[i]); added+growth > budget && !r.Modules[start+i].Marked {
				return added
			}
			chapters[start+i], added = c, added+growth
		}
		progress.Report(min(1, max(float64(start+len(next))/float64(len(chapters)), float64(added)/float64(max(1, budget)))))
	}
	return added
}

func (r *Report) writeChapter(p *page, index int, c *chapter) (err error) {
	m := r.Modules[index]
	if c.html == "" {
		if c.blocks, err = m.Blocks(p.ctx); err != nil {
			return err
		}
	}
	p.raw(`<article id="`+moduleID(index)+`"><a class="back" href="#list">↑ list</a><h3>`).text(m.Title).raw(" ").element("span", m.Name).raw("</h3>")
	p.blocks(c.blocks)
	c.complete = !p.bare || !slices.ContainsFunc(c.blocks, func(b Block) bool { _, is := b.(Figure); return is })
	if !c.complete {
		p.element(`p class="small"`, "Its figures are left out, to keep this file small.")
	}
	c.html = p.raw("</article>\n").String()
	return p.err
}

func (r *Report) list(p *page, chapters []chapter) {
	p.raw(`<section id="list">`).element("h2", r.List.Title).element(`p class="small"`, r.omissions(chapters))
	p.raw(`<p id="search" hidden><input type="search" aria-label="Search" placeholder="Search members, annotations, sets and traits"> <output></output></p>`)
	r.List.grid(p, r.List.Rows[:len(chapters)], func(row int) string {
		if r.Modules[row].Within {
			return `<tr class="part">`
		}
		return "<tr>"
	}, func(row int) {
		if chapters[row].html == "" {
			p.text(r.List.Rows[row][0])
		} else {
			p.link(moduleID(row), r.List.Rows[row][0])
		}
	})
	r.List.glossary(p)
	p.raw("</section>\n")
}

// omissions says what there was no room for.
func (r *Report) omissions(chapters []chapter) string {
	described, complete := 0, 0
	for _, c := range chapters {
		if c.html != "" {
			described++
		}
		if c.complete {
			complete++
		}
	}
	if complete == len(r.Modules) {
		return ""
	}
	return fmt.Sprintf("To stay small enough to send, this file lists %s of %s, describes %s, and shows %s in full. "+
		"The exported tables hold them all, and any that are marked in the explorer get a report of their own.",
		views.Count(len(chapters)), views.Count(len(r.Modules)), views.Count(described), views.Count(complete))
}
