// Package browser opens local pages in Chromium, for tests.
package browser

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"biview/internal/dev/testenv"
)

// Tab is a tab of a browser that closes when the test ends. The test fails if a
// page asks for anything outside itself, opens a dialog, or has an error.
type Tab struct {
	t   *testing.T
	ctx context.Context

	mu     sync.Mutex
	opened string
	faults []string
}

// New starts the Chromium on the PATH, or skips the test as [testenv.Tool] does.
func New(t *testing.T) *Tab {
	t.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(testenv.Tool(t, "chromium")), chromedp.WindowSize(1400, 1000), chromedp.DisableGPU,
		// With the defaults, these keep the browser itself off the network.
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	// Chromium cannot start its sandbox as root.
	options = append(options, chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, quit := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	tab := &Tab{t: t, ctx: ctx}
	t.Cleanup(func() {
		closeTab()
		quit()
		tab.mu.Lock()
		defer tab.mu.Unlock()
		for _, fault := range tab.faults {
			t.Error(fault)
		}
	})
	tab.check(chromedp.Listen(ctx, tab.watch))
	return tab
}

func (tab *Tab) watch(event any) {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if address := e.Request.URL; address != tab.opened && !strings.HasPrefix(address, "data:") {
			tab.faults = append(tab.faults, "the page asked for "+address)
		}
	case *page.EventJavascriptDialogOpening:
		tab.faults = append(tab.faults, "the page opened a dialog: "+e.Message)
	case *runtime.EventExceptionThrown:
		tab.faults = append(tab.faults, fmt.Sprint("the page threw ", e.ExceptionDetails.Text))
	case *log.EventEntryAdded:
		if e.Entry.Level == "error" {
			tab.faults = append(tab.faults, "the browser said: "+e.Entry.Text)
		}
	}
}

func (tab *Tab) check(err error) {
	if tab.t.Helper(); err != nil {
		tab.t.Fatal(err)
	}
}

// Open shows the file at an absolute path, with its scripts or without.
func (tab *Tab) Open(path string, scripts bool) {
	tab.t.Helper()
	address := (&url.URL{Scheme: "file", Path: path}).String()
	tab.mu.Lock()
	tab.opened = address
	tab.mu.Unlock()
	_, err := chromedp.Call(tab.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: !scripts})
	tab.check(err)
	tab.check(chromedp.Do(tab.ctx, chromedp.Navigate(address)))
}

// Texts returns the text of each element that a selector matches and that is on show.
func (tab *Tab) Texts(selector string) []string {
	tab.t.Helper()
	return run(tab, chromedp.Evaluate[[]string](fmt.Sprintf("[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent)", selector)))
}

// Holds reports whether a JavaScript expression is true.
func (tab *Tab) Holds(expression string) bool {
	tab.t.Helper()
	return run(tab, chromedp.Evaluate[bool](expression))
}

// Click clicks the first element that a selector matches.
func (tab *Tab) Click(selector string) {
	tab.t.Helper()
	run(tab, chromedp.Click(chromedp.CSS(selector)))
}

// Type types into the first element that a selector matches.
func (tab *Tab) Type(selector, keys string) {
	tab.t.Helper()
	run(tab, chromedp.SendKeys(chromedp.CSS(selector), keys))
}

// Print returns the page as a PDF file.
func (tab *Tab) Print() []byte {
	tab.t.Helper()
	return run(tab, chromedp.PrintToPDF())
}

// Screenshot returns what is in view as a PNG file.
func (tab *Tab) Screenshot() []byte {
	tab.t.Helper()
	return run(tab, chromedp.CaptureScreenshot())
}

func run[T any](tab *Tab, action chromedp.Action[T]) T {
	tab.t.Helper()
	result, err := chromedp.Run(tab.ctx, action)
	tab.check(err)
	return result
}
