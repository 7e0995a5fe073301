"""The report of a study in a real browser: four providers, merged with an emulated run that has a failure."""
import base64
import sys
import unittest

from browser import CHROMIUM, Browser
from study_test import HOSTILE
from support import CommandTest

# What is wrong with the page as it is laid out now.
FLAWS = """(() => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const box = element => element.getBoundingClientRect();
  const luminance = colour => colour.match(/[\\d.]+/g).slice(0, 3).map(v => v / 255)
      .map(v => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4)
      .reduce((sum, v, i) => sum + v * [0.2126, 0.7152, 0.0722][i], 0);
  const behind = element => {
    const colour = getComputedStyle(element).backgroundColor;
    return colour == "rgba(0, 0, 0, 0)" ? behind(element.parentElement) : colour;
  };
  const contrast = (element, property) => {
    const pair = [getComputedStyle(element)[property], behind(element)].map(colour => luminance(colour) + 0.05);
    return Math.max(...pair) / Math.min(...pair);
  };
  const flaws = new Set();
  const root = document.documentElement;
  if (root.scrollWidth > root.clientWidth) flaws.add("the page is too wide");
  for (const table of all(".table")) {
    if (root.clientWidth > 600 && table.scrollWidth > table.clientWidth + 1) flaws.add("a table is too wide");
  }
  for (const text of all("p, li, a, th, td, small, span, caption, figcaption")) {
    if (contrast(text, "color") < 4.5) flaws.add("faint text");
  }
  for (const chart of all("figure svg")) {
    const frame = box(chart), labels = all("text", chart), marks = all(".mark, .bars", chart);
    if (marks.length == 0 || marks.some(mark => box(mark).height == 0)) flaws.add("a chart lacks its data");
    if (marks.some(mark => contrast(mark, "stroke") < 3)) flaws.add("faint marks");
    if (labels.some(label => contrast(label, "fill") < 4.5)) flaws.add("faint labels");
    for (const part of [...labels, ...marks].map(box)) {
      if (part.left < frame.left - 3 || part.right > frame.right + 3 || part.top < frame.top - 3 ||
          part.bottom > frame.bottom + 3) flaws.add("a chart is cut off");
    }
    labels.map(box).forEach((a, i, boxes) => boxes.slice(0, i).forEach(b => {
      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom) flaws.add("labels overlap");
    }));
  }
  return [...flaws];
})()"""
PAPER = "getComputedStyle(document.body).backgroundColor"
WHITE = "rgb(255, 255, 255)"
# Of A4 within the margins.
PRINTED_WIDTH = 688


class BrowserTest(CommandTest):
    def test_the_report_is_whole_and_readable_everywhere(self):
        self.output("study", "--quick", "--providers", "mapped,shm,tcp,sockets", "--name", "here", "-o", "a")
        self.call("study", "--quick", "--providers", "tcp,nonesuch", "--emulated", "--name", HOSTILE, "-o", "b")
        self.output("study", "--merge", "a", "b", "-o", "both")
        report = self.folder / "both" / "report.html"
        browser = Browser()
        self.addCleanup(browser.close)
        browser.open(report)

        requests = [event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")]
        self.assertEqual(requests, [report.as_uri()])
        self.assertEqual(browser.seen("Log.entryAdded"), [])

        def each(selector, member):
            return browser.evaluate(f"[...document.querySelectorAll('{selector}')].map(element => element.{member})")

        self.assertEqual(each("script, img", "outerHTML"), [])
        self.assertEqual(each("#summary tbody th", "innerText"),
                         [f"{name} · here" for name in ("mapped", "shm", "tcp", "sockets")]
                         + [f"{name} · {HOSTILE} emulated" for name in ("tcp", "nonesuch")])
        self.assertIn('cannot use provider "nonesuch"', each(".problem", "innerText")[0])
        self.assertEqual(each("figure", "querySelectorAll('g').length"), [5] * 12)

        for width, scheme, media in [(1280, "light", "screen"), (1280, "dark", "screen"), (390, "light", "screen"),
                                     (PRINTED_WIDTH, "dark", "print")]:
            with self.subTest(width=width, scheme=scheme, media=media):
                browser.emulate(width, scheme, media)
                self.assertEqual(browser.evaluate(FLAWS), [])
                self.assertEqual(browser.evaluate(PAPER) == WHITE, scheme == "light" or media == "print")
        self.assertTrue(base64.b64decode(browser.call("Page.printToPDF")["data"]).startswith(b"%PDF"))

        # The search for flaws can find them.
        browser.evaluate("document.body.style.cssText = 'width: 3000px; background: #666';"
                         "document.querySelectorAll('text').forEach(label => label.style.fontSize = '60px')")
        self.assertLessEqual({"the page is too wide", "faint text", "faint marks", "labels overlap",
                              "a chart is cut off"}, set(browser.evaluate(FLAWS)))


if __name__ == "__main__":
    if CHROMIUM is None:
        print("skipped: chromium is not on the path")
        sys.exit(77)
    unittest.main()
