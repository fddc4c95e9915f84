package report

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/sdstpar/sdstpar/instance"
)

// tab is a page in a real browser.
type tab struct {
	*testing.T
	ctx context.Context
}

func startBrowser(t *testing.T) context.Context {
	if testing.Short() {
		t.Skip("a browser is slow to start")
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.WindowSize(1300, 1100),
				chromedp.WSURLReadTimeout(time.Minute), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
			limited, stopClock := context.WithTimeout(context.Background(), 3*time.Minute)
			t.Cleanup(stopClock)
			allocator, stopBrowser := chromedp.NewExecAllocator(limited, options...)
			t.Cleanup(stopBrowser)
			ctx, closeTab := chromedp.NewContext(allocator)
			t.Cleanup(closeTab)
			return ctx
		}
	}
	t.Skip("there is no chromium")
	return nil
}

func (p tab) open(r *Report) {
	path := filepath.Join(p.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(written(r.WriteHTML)), 0o600); err != nil {
		p.Fatal(err)
	}
	p.do(chromedp.Navigate("file://" + filepath.ToSlash(path)))
	p.expect(`!document.getElementById("controls").hidden`) // the script ran to its end
	p.expect(`performance.getEntriesByType("resource").length === 0`)
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.Fatal(err)
	}
}

func evaluate[T any](p tab, script string) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](script))
	if err != nil {
		p.Fatal(script, err)
	}
	return value
}

func (p tab) expect(condition string) {
	p.Helper()
	if !evaluate[bool](p, condition) {
		p.Errorf("not true: %s", condition)
	}
}

func (p tab) texts(selector string) []string {
	return evaluate[[]string](p, fmt.Sprintf(`[...document.querySelectorAll(%q)].map((e) => e.textContent)`, selector))
}

// point moves the mouse to an element, and returns the tooltip.
func (p tab) point(selector string) string {
	at := evaluate[[2]float64](p, fmt.Sprintf(`((b) => [b.x + b.width / 2, b.y + b.height / 2])(document.querySelector(%q).getBoundingClientRect())`, selector))
	p.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, at[0], at[1]))
	return strings.Join(p.texts("#tooltip:not([hidden])"), "")
}

// screenshot is kept by "go test -artifacts".
func (p tab) screenshot(name string) {
	if err := os.WriteFile(filepath.Join(p.ArtifactDir(), name), must(chromedp.Run(p.ctx, chromedp.CaptureScreenshot())), 0o600); err != nil {
		p.Error(err)
	}
}

func TestPageInABrowser(t *testing.T) {
	p := tab{t, startBrowser(t)}
	p.eightAwkwardJobs()
	p.fiveHundredJobs()
	p.threeJobsUnderRules()
}

func (p tab) eightAwkwardJobs() {
	p.open(awkward())
	if got := p.texts("#sequence td:nth-child(2)"); !slices.Equal(got, awkwardNames) {
		p.Errorf("the names are %q", got)
	}
	p.expect(`window.hacked === undefined && !document.querySelector("b, i") && document.scripts.length === 2`)
	p.expect(`document.querySelectorAll(".work").length === 16 && document.querySelectorAll(".setup").length === 14`)
	p.expect(`document.querySelectorAll("#history path[stroke-width]").length === 2`)
	want := "=1+1 on <b>bold</b>\nPosition 2 of 8, family =1+1\nSetup after <b>bold</b>: 3 to 4 (1 <i>)\nProcessing: 4 to 7.333333 (3.333333 <i>)\nOn the critical path"
	if got := p.point(`.setup[data-op="2"]`); got != want {
		p.Errorf("the tooltip is %q", got)
	}
	p.screenshot("8-jobs.png")
}

func (p tab) fiveHundredJobs() {
	p.open(inOrder(must(instance.Generate(instance.PaperClass(500, 10, 1)))))
	p.expect(`document.getElementById("labels").children.length === 0`)
	p.do(chromedp.Click("#zoom-jobs"))
	if labels := p.texts("#labels text"); len(labels) < 100 || len(labels) > 600 || labels[0] != "1" {
		p.Errorf("%d labels after zooming in", len(labels))
	}
	p.do(chromedp.SendKeys("#find", "400"))
	if got := p.point(`.work[data-op="3993"]`); !strings.HasPrefix(got, "400 on 4\n") || !slices.Contains(p.texts("#labels text"), "400") {
		p.Errorf("the job that was looked for is not in view; the tooltip is %q", got)
	}
	p.screenshot("500-jobs.png")

	must(chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"}))
	p.expect(`document.getElementById("plot").getBoundingClientRect().width <= innerWidth`)
}

func (p tab) threeJobsUnderRules() {
	must(chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "screen"}))
	p.open(ruled())
	for selector, want := range map[string]string{
		".blocked": "Door on Saw\nPosition 2 of 3\nSetup after Frame: 1 to 2 (1 hours)\n" +
			"Processing: 2 to 7.5 (4.5 hours, and 1 hours of breaks)\nBlocked: 7.5 to 12 (4.5 hours)",
		".cleaning": "Door on Oven\nPosition 2 of 3\nSetup after Frame: 10 to 12 (2 hours)\nProcessing: 12 to 14 (2 hours)\nCleaning: 14 to 17",
	} {
		if got := p.point(selector); got != want {
			p.Errorf("the tooltip is %q", got)
		}
	}
	if got := p.texts("#sequence td:nth-child(6)"); !slices.Equal(got, []string{"", "1.5", "0"}) {
		p.Errorf("the jobs are late by %q", got)
	}
	p.do(chromedp.SendKeys("#find", "Sill"))
	p.expect(`document.querySelectorAll(".chosen .work").length === 1 && !document.getElementById("critical-path")`)
	p.screenshot("rules.png")
}
