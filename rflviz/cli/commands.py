"""What each command does with its options."""

import json
from argparse import Namespace
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from rflviz.api.arguments import budget_for
from rflviz.api.files import load, write
from rflviz.api.jobs import run_attack, run_solve, run_split
from rflviz.api.results import Attack, Solution, Split
from rflviz.api.text import note_list, page, paragraph, printable
from rflviz.cli.outputs import checked_output
from rflviz.cli.parser import as_flags
from rflviz.cli.progress import progress
from rflviz.core.budget import DEFAULT_GAP
from rflviz.core.errors import InputError, worded
from rflviz.core.instance import Instance

if TYPE_CHECKING:
    from rflviz.api.documents import Document

_Value = TypeVar("_Value")

# Options that `load` takes as they are, under the same names.
_FILES = ("file", "facilities", "clients", "distances", "roads")
_SETTINGS = (
    *("model", "k", "cost", "distance_cost", "clients_per", "currency", "distance_unit"),
    *("keep_stock", "encoding"),
)
# Options that may be repeated, and the mappings that `load` takes them as.
_REPEATED = {"column": "columns", "sheet": "sheets", "crs": "crs"}


def app(options: Namespace) -> None:
    from rflviz.web.launch import launch

    asked = any(getattr(options, name) is not None for name in (*_SETTINGS, *_REPEATED))
    start = _instance(options) if asked or _input_files(options) else None
    if start is not None and start.notes:
        print(note_list(start.notes, as_flags), end="\n\n", flush=True)
    launch(start, host=options.host, port=options.port, browser=not options.no_browser)


def solve(options: Namespace) -> None:
    instance, budget = _instance(options), budget_for(options.time_limit, options.gap)
    with progress() as watch:
        result = run_solve(instance, options.quick, budget, watch)
    _show(result, options.json)


def attack(options: Namespace) -> None:
    supply = _once_each(options.supply, "--supply")
    instance, budget = _instance(options), budget_for(options.time_limit, options.gap)
    with progress() as watch:
        result = run_attack(instance, supply, budget, watch)
    _show(result, options.json)


def split(options: Namespace) -> None:
    instance, budget = _instance(options), budget_for(options.time_limit, DEFAULT_GAP)
    with progress() as watch:
        result = run_split(instance, options.alpha, options.radius_factor, budget, watch)
    _show(result, options.json)


def export(options: Namespace) -> None:
    from rflviz.api.documents import make_export

    path = checked_output(options.output, (".html",), _input_files(options))
    instance, budget = _instance(options), budget_for(options.time_limit, DEFAULT_GAP)
    with progress() as watch:
        document = make_export(instance, budget, watch)
    _deliver(document, path)


def report(options: Namespace) -> None:
    from rflviz.api.documents import REPORT_SUFFIXES, make_report

    path = checked_output(options.output, REPORT_SUFFIXES, _input_files(options))
    instance, budget = _instance(options), budget_for(options.time_limit, DEFAULT_GAP)
    with progress() as watch:
        document = make_report(instance, path.suffix.lower(), budget, watch)
    _deliver(document, path)


def lesson(options: Namespace) -> None:
    from rflviz.story.outputs.export import lesson_html

    path = checked_output(options.output, (".html",), ())
    write(path, lesson_html().encode())
    print(printable(f"Wrote {path}"))


COMMANDS: Mapping[str, Callable[[Namespace], None]] = {
    command.__name__: command for command in (app, solve, attack, split, export, report, lesson)
}


def _input_files(options: Namespace) -> Sequence[str]:
    return [path for name in _FILES if (path := getattr(options, name)) is not None]


def _instance(options: Namespace) -> Instance:
    if not _input_files(options):
        raise InputError(
            "There is no input. Give a FILE or an example such as three-classes, "
            "or --facilities and --clients, or --distances."
        )
    given = {name: getattr(options, name) for name in (*_FILES, *_SETTINGS)}
    for name, keyword in _REPEATED.items():
        given[keyword] = _once_each(getattr(options, name) or (), f"--{name}")
    instance = load(**given)
    # JSON, reports and the app keep the plain notes, since their readers have no command line.
    if getattr(options, "json", True):
        return instance
    return replace(instance, notes=tuple(worded(note, as_flags) for note in instance.notes))


def _once_each(pairs: Iterable[tuple[str, _Value]], option: str) -> dict[str, _Value]:
    found: dict[str, _Value] = {}
    for name, value in pairs:
        if name in found:
            raise InputError(f"{option} names {name or 'every table'!r} twice. Give it once.")
        found[name] = value
    return found


def _show(result: Solution | Attack | Split, as_json: bool) -> None:
    print(json.dumps(result.to_dict(), indent=2, allow_nan=False) if as_json else result)


def _deliver(document: "Document", path: Path) -> None:
    write(path, document.data)
    notes = note_list(document.notes, as_flags)
    print(page(paragraph(document.answer), notes, printable(f"Wrote {path}")))
