"""The commands and their options. Nothing heavy is imported here, so that --help is instant."""

from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from typing import NoReturn

from rflviz import __version__
from rflviz.cli import values
from rflviz.core.budget import DEFAULT_GAP, DEFAULT_SECONDS
from rflviz.core.errors import ChooseColumns, ChooseSheet, InputError, Remedy

_SUMMARIES = {
    "app": "open the explorer in a browser (the default)",
    "solve": "find the static LP, the paper's plan, the optimum and a recommended plan",
    "attack": "find the worst k clients against a supply",
    "split": "run Procedure 1, which splits the clients into C1, C2 and C3",
    "export": "write the whole story as one HTML page that plays offline",
    "report": "write a one-page report, or the plan as a spreadsheet",
}
_LESSON = "write the 50-minute lesson as one HTML page that plays offline"
_EXAMPLES = """examples:
  rflviz
  rflviz solve three-classes
  rflviz report --facilities depots.csv --clients towns.csv -k 5 -o plan.html

`rflviz COMMAND --help` lists a command's options."""


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.removeprefix('argument ')}. See `{self.prog} --help`.")


def parse(argv: Sequence[str]) -> Namespace:
    if not argv or (argv[0].startswith("-") and argv[0] not in ("-h", "--help", "--version")):
        argv = ["app", *argv]
    return build_parser().parse_args(argv)


def as_flags(remedy: Remedy) -> str:
    if isinstance(remedy, ChooseColumns):
        return " ".join(f"--column {role}=NAME" for role in remedy.roles)
    if isinstance(remedy, ChooseSheet):
        return f"--sheet {remedy.table}=NAME"
    return f"--{remedy.option}"


def build_parser() -> ArgumentParser:
    parser = _Parser(
        prog="rflviz",
        description="Explore robust facility location: stock supply before knowing who will call.",
        epilog=_EXAMPLES,
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"rflviz {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    adders = (_app, _solve, _attack, _split, _export, _report)
    for (name, summary), add_options in zip(_SUMMARIES.items(), adders, strict=True):
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            usage="%(prog)s [FILE] [options]",
            allow_abbrev=False,
        )
        add_options(command)
        _input(command)
    _output_page(
        commands.add_parser(
            "lesson",
            help=_LESSON,
            description=f"{_LESSON[0].upper()}{_LESSON[1:]}.",
            allow_abbrev=False,
        )
    )
    return parser


def _app(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--port", metavar="N", type=values.port, help="default: the first free one from 8501")
    add("--host", metavar="H", type=values.host, default="localhost", help="0.0.0.0 lets others in")
    add("--no-browser", action="store_true", help="only print the address")


def _solve(command: ArgumentParser) -> None:
    command.add_argument("--quick", action="store_true", help="skip the search for the optimum")
    _time_limit(command)
    _gap(command)
    _json(command)


def _attack(command: ArgumentParser) -> None:
    command.add_argument(
        "--supply",
        metavar="ID=UNITS",
        type=values.supply,
        action="append",
        required=True,
        help="once for each stocked facility; the others get 0",
    )
    _time_limit(command)
    _gap(command)
    _json(command)


def _split(command: ArgumentParser) -> None:
    add, number = command.add_argument, values.number
    add("--alpha", metavar="A", type=number, help="above 1; default: the file's, or the paper's")
    add(
        "--radius-factor",
        metavar="F",
        type=values.factor,
        help="a number, or fit (default: the file's, or 5)",
    )
    _time_limit(command)
    _json(command)


def _output_page(command: ArgumentParser) -> None:
    command.add_argument("-o", "--output", metavar="OUT", required=True, help="an .html file")


def _export(command: ArgumentParser) -> None:
    _output_page(command)
    _time_limit(command)


def _report(command: ArgumentParser) -> None:
    kinds = "an .html, .csv or .xlsx file"
    command.add_argument("-o", "--output", metavar="OUT", required=True, help=kinds)
    _time_limit(command)


def _time_limit(command: ArgumentParser) -> None:
    command.add_argument(
        "--time-limit",
        metavar="S",
        type=values.number,
        default=DEFAULT_SECONDS,
        help="seconds for all solving; default: %(default)g",
    )


def _gap(command: ArgumentParser) -> None:
    command.add_argument(
        "--gap",
        metavar="G",
        type=values.number,
        default=DEFAULT_GAP,
        help="stop when (upper - lower) / upper is this small; default: %(default)g",
    )


def _json(command: ArgumentParser) -> None:
    command.add_argument("--json", action="store_true", help="print JSON, and nothing else")


def _input(command: ArgumentParser) -> None:
    add, number = command.add_argument_group("input").add_argument, values.number
    add("file", metavar="FILE", nargs="?", help="an instance, a table, or the name of an example")
    add("--facilities", metavar="FILE", help="a table of sites that can hold supply")
    add("--clients", metavar="FILE", help="a table of places that may call")
    add("--distances", metavar="FILE", help="a matrix, or a table with one row a pair")
    add("--roads", metavar="FILE", help="a table of roads: from, to and length")
    add(
        "--model", choices=("scrfl", "urfl"), type=str.lower, help="pay by the unit, or by the site"
    )
    add("-k", metavar="N|all", type=values.callers, help="how many clients can call at once")
    add("--cost", metavar="C", type=number, help="set every facility's cost")
    add("--distance-cost", metavar="R", type=number, help="what one unit of distance costs")
    add(
        "--column",
        metavar="ROLE=NAME",
        type=values.column,
        action="append",
        help="say which column has a role, as in cost=Rent; may be repeated",
    )
    add(
        "--sheet",
        metavar="ROLE=NAME",
        type=values.sheet,
        action="append",
        help="say which sheet or layer to use, as in clients=Shops; may be repeated",
    )
    add("--encoding", metavar="NAME", help="of files that are not Unicode, as in gbk")
    add(
        "--crs",
        metavar="[ROLE=]CODE",
        type=values.system,
        action="append",
        help="the coordinate system, as in EPSG:2154 or clients=EPSG:2154; may be repeated",
    )
    add("--keep-stock", action="store_true", default=None, help="take none of today's stock away")
    add("--clients-per", metavar="N", type=number, help="one client for each N in the count column")
    add("--currency", metavar="NAME", type=values.word, help="shown with every cost, as in EUR")
    add("--distance-unit", metavar="NAME", type=values.word, help="shown with every distance")
