"""The app, the exported page, the report and a notebook draw a map alike."""

import numpy as np

import rflviz
from rflviz.cli import run
from rflviz.formats.examples.gallery import load_sample

# Each kind of client in the player's legend, as the colour and the outline that the browser drew.
LEGEND = """() => Object.fromEntries(
  [...document.querySelectorAll('.rv-surface path[paint-order] + text')].map((text) =>
    [text.textContent, describe(text.previousElementSibling)]))"""
DESCRIBE = """window.describe = (mark) => {
  const { x, y, width, height } = mark.getBBox();
  const shares = Array.from({ length: 30 }, (_, at) => (at + 0.5) / 30);
  const covers = (across, down) =>
    mark.isPointInFill(new DOMPoint(x + across * width, y + down * height));
  return {
    colour: getComputedStyle(mark).fill,
    cover: shares.flatMap((down) => shares.map((across) => covers(across, down))),
  };
}; null"""
NOTEBOOK = """() => Object.fromEntries(
  [...document.querySelectorAll('.legend .traces')].map((entry) =>
    [entry.textContent, describe(entry.querySelector('.scatterpts'))]))"""
CLASSES = {"C1 crowded": "C1: crowded", "C2 starved": "C2: starved", "C3 supplied": "C3: supplied"}


def marks(page, script):
    page.evaluate(DESCRIBE)
    return page.evaluate(script)


def same_shape(one, other):
    """Whether they cover the same parts of their boxes. Plotly's arms are a little thinner."""
    return np.equal(one["cover"], other["cover"]).mean() > 0.85


def in_a_notebook(screen, figure, folder):
    figure.write_html(folder / "figure.html")
    screen.page.goto((folder / "figure.html").as_uri())
    screen.page.locator(".legend .scatterpts").first.wait_for()
    return marks(screen.page, NOTEBOOK)


def test_a_class_has_one_colour_and_shape_in_the_app_the_export_and_a_notebook(
    show, new_screen, tmp_path
):
    instance, story = load_sample("three-classes"), tmp_path / "story.html"
    assert run(["export", "three-classes", "-o", str(story), "--time-limit", "1"]) == 0
    app, exported = (
        marks(screen.chapter("Procedure 1").key("End").page, LEGEND)
        for screen in (show(instance), new_screen().visit(story.as_uri()))
    )
    notebook = in_a_notebook(new_screen(), rflviz.split(instance).figure(), tmp_path)
    for name, in_plotly in CLASSES.items():
        assert app[name] == exported[name]
        assert app[name]["colour"] == notebook[in_plotly]["colour"]
        assert [other for other in CLASSES if same_shape(app[other], notebook[in_plotly])] == [name]


def test_a_caller_looks_the_same_in_the_app_the_report_and_a_notebook(show, new_screen, tmp_path):
    instance, report, screen = load_sample("crowd"), tmp_path / "report.html", new_screen()
    app = marks(show(instance).go("adversary/main/serve").page, LEGEND)["caller"]
    notebook = in_a_notebook(screen, rflviz.solve(instance).figure(), tmp_path)
    assert run(["report", "crowd", "-o", str(report)]) == 0
    screen.page.goto(report.as_uri())
    printed = marks(screen.page, "describe(document.querySelector('.caller'))")
    for other in (printed, notebook["Worst clients found"]):
        assert other["colour"] == app["colour"]
        assert same_shape(other, app)
    assert not same_shape(notebook["Client"], app)
