"""Write the outline in docs/lesson.md and all of docs/glossary.md from the lesson's own data.

python -m scripts.make_lesson_docs
"""

import re
from collections.abc import Iterator
from pathlib import Path

from rflviz.core.wording import listed
from rflviz.formats.examples.gallery import load_sample
from rflviz.story.lesson.build import build
from rflviz.story.lesson.glossary import GLOSSARY
from rflviz.story.lesson.script import LESSON

DOCS = Path(__file__).resolve().parents[1] / "docs"
_MADE = re.compile(r"(<!-- made by scripts/make_lesson_docs.py -->\n).*(<!-- end -->)", re.DOTALL)


def _outline() -> Iterator[str]:
    yield "| Minutes | Part and maps | Questions, with their answers | For the teacher |"
    yield "|---|---|---|---|"
    start = 0
    for part, chapter in zip(LESSON.parts, build(LESSON).chapters, strict=True):
        steps = chapter.tracks[0].steps
        examples = dict.fromkeys(step.origin.example for step in steps if step.origin)
        maps = listed([f"*{load_sample(name).name}*" for name in examples])
        asked = "<br>".join(
            f"{step.headline} → **{choice.label}**"
            for step in steps
            for choice in step.choices
            if choice.right
        )
        minutes, start = f"{start}–{start + part.minutes}", start + part.minutes
        yield f"| {minutes} | **{part.title}**, on {maps} | {asked} | {part.note} |"


def _terms() -> Iterator[str]:
    yield "| Term | Meaning |"
    yield "|---|---|"
    for name, term in GLOSSARY.items():
        yield f"| {name} | {term.line} |"


def pages() -> dict[Path, str]:
    """Each page as it should be."""

    def filled(page: Path, rows: Iterator[str]) -> tuple[Path, str]:
        table = "\n".join(rows)
        text = page.read_text(encoding="utf-8")
        return page, _MADE.sub(lambda found: f"{found[1]}\n{table}\n\n{found[2]}", text)

    return dict([filled(DOCS / "lesson.md", _outline()), filled(DOCS / "glossary.md", _terms())])


if __name__ == "__main__":
    for path, content in pages().items():
        path.write_text(content, encoding="utf-8")
