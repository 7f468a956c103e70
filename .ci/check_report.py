"""Check report folders in Chromium: layout, overflow and the headline numbers.

Usage: python3 .ci/check_report.py FOLDER...

Each report.html is laid out at a desktop's width, at a phone's, and with its
print rules on the narrower of A4 and Letter. The report has no script, so a
wrapper page holds it in frames and measures it from outside. A report on
one design is also printed, on both papers, and its pages are counted.
"""

from __future__ import annotations

import html
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

SCALES = {"%": 1e-2, "f": 1e-15, "p": 1e-12, "n": 1e-9, "µ": 1e-6, "m": 1e-3, "k": 1e3}
MOST_BYTES = 2_000_000
# Before the appendix. The changes from a baseline may take one more.
MOST_PAGES = 5


@dataclass(frozen=True)
class View:
    """One way to lay the page out. Sizes are in CSS pixels."""

    name: str
    width: int
    least_font: float
    page_height: int | None = None


VIEWS = (
    View("desktop", 1280, 12),
    View("phone", 400, 9.5),
    # A4's width and Letter's height, inside the page's margins.
    View("print", 687, 9, page_height=942),
)

MEASURE = """
function measure(frame) {
  const page = frame.contentDocument, view = frame.contentWindow;
  const faults = [], all = (query, root = page) => [...root.querySelectorAll(query)];
  const box = (element) => element.getBoundingClientRect();
  const quote = (element) => JSON.stringify(element.textContent.trim().slice(0, 40));
  const width = page.documentElement.clientWidth;
  if (page.documentElement.scrollWidth > width) faults.push("the page scrolls sideways");
  for (const element of all("main :not(svg, svg *, sub, sup, code)")) {
    const spills = element.clientWidth && element.scrollWidth > element.clientWidth + 1;
    if (spills || box(element).right > width + 1)
      faults.push(`<${element.localName}> ${quote(element)} overflows`);
    const isWhole = view.getComputedStyle(element).breakInside === "avoid";
    if (isWhole && box(element).height > Number(frame.dataset.pageHeight))
      faults.push(`<${element.localName}> ${quote(element)} is taller than a page`);
  }
  if (all(".first").some((first) => box(first).bottom > Number(frame.dataset.pageHeight)))
    faults.push("the first page runs over");
  for (const figure of all("figure")) {
    const fault = (text) => faults.push(`${figure.dataset.file}: ${text}`);
    const shown = all("svg", figure).filter((svg) => box(svg).width > 0);
    if (!figure.querySelector("figcaption")?.textContent) fault("it has no caption");
    if (shown.length !== 1 || box(shown[0]).width < 300 || box(shown[0]).height < 80) {
      fault("it is not laid out");
      continue;
    }
    const edge = box(shown[0]), scale = edge.width / shown[0].viewBox.baseVal.width;
    for (const shape of all("text, polyline, polygon, circle, path", shown[0])) {
      const b = box(shape);
      if (Math.max(edge.left - b.left, b.right - edge.right,
                   edge.top - b.top, b.bottom - edge.bottom) > 1)
        fault(`<${shape.localName}> ${quote(shape)} is cut off`);
    }
    const texts = all("text", shown[0]).filter((text) => text.textContent.trim());
    texts.forEach((text, index) => {
      const size = scale * text.getAttribute("font-size"), a = box(text);
      if (size < frame.dataset.leastFont) fault(`${quote(text)} is too small to read`);
      for (const other of texts.slice(0, index)) {
        const b = box(other);
        // A line's box is taller than its letters.
        if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 &&
            Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.35 * size)
          fault(`${quote(text)} overlaps ${quote(other)}`);
      }
    });
  }
  if (all("script, link, img, iframe, [src], [href]").length)
    faults.push("it has a script or a reference to another file");
  return {
    faults,
    figures: all("figure").map((figure) => figure.dataset.file),
    numbers: all("[data-result]").map((cell) => [cell.dataset.result, cell.innerText]),
  };
}
onload = () => {
  const findings = [...document.querySelectorAll("iframe")].map(measure);
  document.body.textContent = JSON.stringify(findings);
};
"""


def frame(report: str, view: View) -> str:
    """The report in a frame of the view's width."""
    if view.page_height is not None:
        report = report.replace("@media print", "@media all")
        report = report.replace("@media screen", "@media print")
    return (
        f'<iframe style="width: {view.width}px; border: 0" '
        f'data-least-font="{view.least_font}" '
        f'data-page-height="{view.page_height or "Infinity"}" '
        f'srcdoc="{html.escape(report)}"></iframe>'
    )


def browse(chromium: str, page: str, folder: str, action: str) -> subprocess.CompletedProcess[str]:
    """Open `page` with one `action`. `folder` is for the files that this takes."""
    path = Path(folder, "page.html")
    path.write_text(page, encoding="utf-8")
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    command = [
        chromium,
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--hide-scrollbars",
        f"--user-data-dir={Path(folder, 'profile')}",
        *(["--no-sandbox"] if is_root else []),
        action,
        path.as_uri(),
    ]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180, check=False)


def page_fault(chromium: str, report: str, paper: str, hidden: str, most: int) -> str | None:
    """Say so, if all but the `hidden` elements take more than the `most` pages of that `paper`."""
    style = f"@page {{ size: {paper} }} {hidden} {{ display: none }}</style>"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        printed = Path(folder, "page.pdf")
        browse(chromium, report.replace("</style>", style), folder, f"--print-to-pdf={printed}")
        pages = len(re.findall(rb"/Type /Page\b", printed.read_bytes()))
    return None if 0 < pages <= most else f"{paper}: {pages} pages without `{hidden}`"


def lay_out(chromium: str, report: str) -> list[dict[str, Any]]:
    """What the browser finds in each of the views."""
    frames = "".join(frame(report, view) for view in VIEWS)
    wrapper = f'<!DOCTYPE html><meta charset="utf-8"><script>{MEASURE}</script>{frames}'
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        done = browse(chromium, wrapper, folder, "--dump-dom")
    body = re.search(r"<body>(\[.*\])</body>", done.stdout, re.DOTALL)
    if body is None:
        sys.exit(f"Chromium did not measure the page:\n{done.stderr[-2000:]}")
    findings: list[dict[str, Any]] = json.loads(html.unescape(body[1]))
    return findings


def number_fault(result: Any, path: str, shown: str) -> str | None:
    """Why `shown` is not the value at the dotted `path` of result.json, rounded."""
    value = result
    for key in path.split("."):
        value = value[int(key)] if isinstance(value, list) else value[key]
    parts = re.match(r"(-?\d+(?:\.(\d+))?(e-?\d+)?) (%|[fpnµmk](?=[mV]))?", shown.replace("−", "-"))
    if parts is not None and value is not None:
        last_digit = float(f"1{parts[3] or ''}") * 10.0 ** -len(parts[2] or "")
        if abs(float(parts[1]) - value / SCALES.get(parts[4], 1.0)) <= 0.5001 * last_digit:
            return None
    return f"the page shows {shown!r} where result.json has {path} = {value}"


def file_fault(path: Path) -> str | None:
    """Why a figure's own file is of no use."""
    try:
        ElementTree.parse(path)
    except (OSError, ElementTree.ParseError) as error:
        return f"{path.name}: {error}"
    return None


def check(chromium: str, folder: Path) -> list[str]:
    """Everything that is wrong with one report folder."""
    page = folder / "report.html"
    result = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    report = page.read_text(encoding="utf-8")
    findings = lay_out(chromium, report)
    faults: list[str | None] = []
    if 'class="first"' in report:
        most = MOST_PAGES + bool(result["baseline"])
        faults += [
            page_fault(chromium, report, "A4", ".appendix", most),
            page_fault(chromium, report, "letter", ".appendix", most),
            # Letter is the shorter paper, and the lines are as wide on both.
            page_fault(chromium, report, "letter", ".first ~ *", 1),
        ]
    if page.stat().st_size >= MOST_BYTES:
        faults.append(f"report.html takes {page.stat().st_size} bytes")
    for view, found in zip(VIEWS, findings, strict=True):
        faults += [f"{view.name}: {fault}" for fault in found["faults"]]
        faults += [number_fault(result, *number) for number in found["numbers"]]
        faults += [file_fault(folder / name) for name in found["figures"]]
        if not found["figures"]:
            faults.append("it has no figures")
        # Only a trade-off whose limits are nowhere met has no score to show.
        points = result.get("points", [{"met": True}])
        if not found["numbers"] and any(point["met"] for point in points):
            faults.append("it has no headline numbers")
    return [fault for fault in dict.fromkeys(faults) if fault is not None]


def main(folders: list[str]) -> int:
    """Print each folder's faults. The exit status is 1 if there are any."""
    if not folders:
        sys.exit("usage: python3 .ci/check_report.py FOLDER...")
    browsers = map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
    chromium = next(filter(None, browsers), None)
    if chromium is None:
        sys.exit("there is no chromium on PATH")
    failed = False
    for folder in folders:
        try:
            faults = check(chromium, Path(folder))
        except (OSError, ValueError, LookupError) as error:
            faults = [f"{type(error).__name__}: {error}"]
        print(f"{folder}: {'FAILED' if faults else 'ok'}")
        for fault in faults:
            print(f"  {fault}")
        failed = failed or bool(faults)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
