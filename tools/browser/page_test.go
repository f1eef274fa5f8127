package browser

import (
	"net/http"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestPage(t *testing.T) {
	browser := newBrowser(t)
	database := weekDatabase(t)
	tplex(t, "enumerate", database, "--delta", "10m")
	tplex(t, "enumerate", database, "--delta", "10m", "--k", "1", "--min-size", "5")
	address := serve(t, database)
	open := func(t *testing.T) tab {
		page := openTab(browser, t, address+"?k=2", 0)
		page.expectText("#total", "62 distinct groups")
		return page
	}

	t.Run("markup stays text", func(t *testing.T) {
		page := open(t)
		page.focus("#find")
		page.press("<im")
		page.expectText("#suggestions li", markup)
		page.click("#suggestions li")
		page.expectText("#total", "1 distinct group with")
		for _, selector := range []string{"#chips", "#timeline .person", "#legend li", "#picture .legend"} {
			page.expectText(selector, markup)
		}
		page.expectText("#picture .name", markup[:15]) // a long name is cut short
		page.expectText("#companions-title", "Companions of "+markup)
		page.click("#timeline button")
		page.expectText("#pairs .members", markup)
		page.expect(`!document.querySelector("main img, main b")`)
	})

	t.Run("search, companions and going back", func(t *testing.T) {
		page := open(t)
		page.press("/" + kb.Backspace + "em") // chromedp types the slash even though the page prevents that
		page.expect(`document.querySelector("#suggestions").textContent === "EmmaÉmileNoemi"`)
		page.press(kb.ArrowDown + kb.Enter)
		page.expectText("#total", "2 distinct groups with")
		page.expectText("#ranking button:first-of-type", "Bo")
		page.click("#ranking button")
		page.expectState("vertex", "Bo")
		page.do(chromedp.Evaluate[chromedp.Void](`history.back()`))
		page.expectText("#chips", "Émile")
		page.click("#chips button")
		page.expectText("#total", "62 distinct groups")
	})

	t.Run("pages, filters, downloads and result sets", func(t *testing.T) {
		page := open(t)
		page.click("#next")
		page.expectText("#range", "51–62")
		page.focus("[name=min-duration]")
		page.press("30m" + kb.Enter)
		page.expectText("#range", "1–2")
		page.focus("[name=sort]")
		page.press(kb.ArrowDown)
		page.expectText("#timeline button:first-of-type .size", "6")
		page.expect(`document.querySelector("#downloads a").search === "?delta=600&k=2&min-duration=30m&sort=size&distinct=true&format=csv"`)
		page.focus("#set")
		page.press(kb.End)
		page.expectState("k", "1")
		page.expectText("#timeline button:first-of-type .size", "5")
	})

	t.Run("a drag chooses a window, with the nights folded", func(t *testing.T) {
		page := open(t)
		page.expect(`document.querySelectorAll("#contact-series .fold").length === 2`)
		page.drag("#plot", 0.4, 0.6)
		page.expectText("#total", "1 distinct group")
		page.expectState("from", "2025-03-11T09:")
		page.drag("#plot", 0.5, 0.1)
		page.expectState("from", "2025-03-10T09:00")
		page.click("#all-time")
		page.expectText("#total", "62 distinct groups")
	})

	t.Run("keyboard, evidence and a reload", func(t *testing.T) {
		page := open(t)
		page.focus("#plot")
		page.press(kb.ArrowRight)
		page.expectText("#total", "1 distinct group")
		page.press(kb.Escape)
		page.expectText("#total", "62 distinct groups")
		page.focus("[name=sort]")
		page.press(kb.Tab + kb.Tab + kb.Tab + kb.Enter) // past the two downloads
		page.expectText("#pairs .never", "Ada – Bo")
		page.press(kb.ArrowDown)
		page.expectText("#pairs .never", "Bo – Cy")
		page.do(chromedp.Reload())
		page.expectText("#evidence-title", "6 people, lasting 2 h 20 min")
		page.expect(`document.querySelectorAll("#graph line.never").length === 1 && document.querySelectorAll("#graph line.steady").length === 14`)
		page.expect(`document.querySelectorAll("#graph .colour-1").length === 2`)
		page.press(kb.Escape)
		page.expect(`document.querySelector("#evidence").hidden && !location.search.includes("plex")`)
	})

	t.Run("its address takes the parameters of the routes", func(t *testing.T) {
		page := openTab(browser, t, address+"?delta=10m&k=2&pad=false&without=Ada", 0)
		page.expectText("#total", "61 distinct groups")
		page.expectText("#chips", "without Ada")
	})

	t.Run("a refused filter is explained", func(t *testing.T) {
		page := openTab(browser, t, address+"?k=2&min-size=3", http.StatusBadRequest)
		page.expectText("#timeline [role=alert]", "the result set lacks plexes that small")
	})

	t.Run("times beyond 2^53 stay exact", func(t *testing.T) {
		rows := contactsAt("-3999999999999999.999", "a", "b", "c", "d", "e")
		rows = append(rows, contactsAt("-3999999999999999.099", "a", "b", "c", "d", "e")...)
		database := filepath.Join(t.TempDir(), "db")
		tplex(t, "ingest", database, contactFile(t, rows), "--time-unit", "s")
		tplex(t, "enumerate", database, "--delta", "0.6")
		page := openTab(browser, t, serve(t, database), 0)
		page.expectText("#timeline .figure", "-3999999999999999.999")
		page.focus("#plot")
		page.press(kb.ArrowRight)
		page.expectState("to", "-3999999999999999.991")
	})

	t.Run("the switch shows the variants of a gathering", func(t *testing.T) {
		rows := meeting(monday, time.Hour, "Ada", "Bo", "Cy", "Dee", "Emma")
		rows = append(rows, meeting(monday.Add(30*time.Minute), 0, "Ada", "Guest", "Cy", "Dee", "Emma")...)
		page := openTab(browser, t, serve(t, contactFile(t, rows), "--delta", "10m"), 0)
		page.expectText("#total", "1 distinct group")
		page.click("#all")
		page.expectText("#total", "3 plexes")
		page.expect(`!document.querySelector("#downloads a").search.includes("distinct")`)
		page.click("#distinct")
		page.expectText("#total", "1 distinct group")
	})

	t.Run("it waits for a writer on a network file system", func(t *testing.T) {
		database := weekDatabase(t)
		address := serve(t, database, "--wait", "0")
		release := hold(t, database)
		page := openTab(browser, t, address, http.StatusServiceUnavailable)
		page.expectText("#busy", "Another command")
		release()
		page.expectCount("#profile .suggested", 1)
		page.expect(`document.querySelector("#busy").hidden`)
	})
}
