"""What can be counted inside a drawn ball is what the ball holds."""

from dataclasses import replace

import numpy as np

from rflviz.core.distances import Metric
from rflviz.core.instance import Client, Facility, Instance
from rflviz.formats.examples.gallery import load_sample, sample_names
from rflviz.story.choices import Choices
from rflviz.story.geography.layout import lay_out
from rflviz.story.outputs.export import export_html
from rflviz.story.packing import pack
from rflviz.story.scene import scene_of
from rflviz.story.tell import tell
from tests.story.truth.maps import played

# It reads the picture, not the player's data: each dot and square, against each ball's own outline.
COUNT = """async (packed) => {
  const { unpackStory } = await import('player/types.js');
  const { player } = document.querySelector('.rv');
  const middle = (outline) => {
    const numbers = outline.match(/-?[\\d.]+/g).map(Number);
    if (outline.includes('a')) return new DOMPoint(numbers[0] + numbers[2], numbers[1]);
    const mean = (axis) => numbers.reduce((sum, v, at) => sum + (at % 2 === axis ? v : 0), 0);
    return new DOMPoint(2 * mean(0) / numbers.length, 2 * mean(1) / numbers.length);
  };
  const found = [];
  const count = async () => {
    await new Promise(requestAnimationFrame);
    const all = (selector) => [...document.querySelectorAll(`.rv-pane ${selector}`)];
    const dots = (paths) =>
      paths.flatMap((path) => path.getAttribute('d').split('M').slice(1).map(middle));
    const unclassed = `.rv-dots[fill="${player.palette.client}"][opacity="1"]`;
    const squares = all('.rv-site > rect:first-child').map((square) => square.getBBox())
      .map(({ x, y, width, height }) => new DOMPoint(x + width / 2, y + height / 2));
    const { id, layers } = player.shown;
    all('.rv-ball').forEach((outline) => {
      const inside = (points) => points.filter((point) => outline.isPointInFill(point)).length;
      found.push({ ...layers.balls[outline.dataset.ball], step: id,
        traced: layers.ringed_clients?.length,
        dots: inside(dots(all('.rv-dots'))), unclassed: inside(dots(all(unclassed))),
        squares: inside(squares) });
    });
  };
  player.map.reset();
  player.head.address = '';
  player.setStory(unpackStory(packed));
  for (const chapter of player.story.chapters)
    for (const track of chapter.tracks)
      for (const [index, step] of track.steps.entries()) {
        if (step.layers.other_map || !(step.layers.balls || step.grab?.rims)) continue;
        player.head.jump(chapter, track, index);
        await count();
        const stops = step.grab?.rims ? step.grab.stops : [];
        for (const { layers } of stops.filter((_, at) => at % 12 === index % 12)) {
          player.grab.pullRim(0, layers.balls[0].radius, false);
          await count();
        }
      }
  return found;
}"""
# The ball whose unclassed clients the test on each line of Procedure 1 counts.
COUNTED_BY_LINE = {"4": "internal", "7": "internal", "10": "external"}


def round_the_globe():
    """Its balls reach round the back of the map, and over a pole."""
    spots = [(x, y) for x in range(-170, 180, 40) for y in (-50, 5, 65)]
    return Instance(
        [Facility(f"F{i}", x + 3, y, 900) for i, (x, y) in enumerate(spots[::5])],
        [Client(f"c{j}", x, y) for j, (x, y) in enumerate(spots * 2)],
        k=6,
        metric=Metric.GREAT_CIRCLE,
    )


MAPS = {name: load_sample(name) for name in sample_names()}
MAPS["manhattan"] = replace(MAPS["three-classes"], metric=Metric.MANHATTAN)
MAPS["round the globe"] = round_the_globe()
# Distances from a table or along roads give a ball no rim.
RIMMED = [name for name, each in MAPS.items() if each.metric not in (Metric.MATRIX, Metric.ROADS)]


def test_each_drawn_ball_holds_the_dots_that_it_truly_does(new_screen, tmp_path):
    told = {name: played(MAPS[name], "solved", 0)[0] for name in RIMMED}
    (tmp_path / "page.html").write_text(export_html(told["crowd"]), encoding="utf-8")
    screen = new_screen().visit((tmp_path / "page.html").as_uri())
    wrong, traced, metrics = [], set(), set()
    for name, findings in told.items():
        instance, problem = findings.analysis.instance, findings.analysis.problem
        story = tell(findings, scene_of(instance, lay_out(instance)), Choices(), live=False)
        balls = screen.page.evaluate(COUNT, pack(story))
        metrics |= {instance.metric} if balls else set()
        for ball in balls:
            reach = ball["radius"] * problem.distance_cost * (1 + 1e-9)
            true = {
                "dots": np.sum(problem.from_client(ball["centre"]) <= reach),
                "squares": np.sum(problem.distances[:, ball["centre"]] <= reach),
            }
            line = ball["step"].rpartition("-")[2]
            if ball["step"].startswith("test-") and ball["style"] == COUNTED_BY_LINE[line]:
                true["unclassed"] = ball["traced"]
                traced.add(line)
            if any(ball[what] != count for what, count in true.items()):
                wrong.append((name, ball, true))
    assert wrong == [], "\n".join(map(str, wrong))
    assert traced == set(COUNTED_BY_LINE)
    assert metrics == {Metric.EUCLIDEAN, Metric.MANHATTAN, Metric.GREAT_CIRCLE}
