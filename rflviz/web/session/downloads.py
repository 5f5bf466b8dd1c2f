"""The files that the page can hand out."""

import base64
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.paper.lp_text import lp_file
from rflviz.story.choices import Choices
from rflviz.story.findings import Findings
from rflviz.story.outputs.export import export_html
from rflviz.story.outputs.report import report_html
from rflviz.story.outputs.spreadsheet import plan_csv, plan_xlsx
from rflviz.web.session.needs import Phase

_MOST_LP_PAIRS = 200_000


@dataclass(frozen=True)
class Download:
    ending: str
    make: Callable[[Findings, Choices], str | bytes]
    needs: tuple[Phase, ...] = ()


def _lp(findings: Findings, _: Choices) -> str:
    problem = findings.analysis.problem
    if problem.distances.size > _MOST_LP_PAIRS:
        raise InputError(
            f"This map has {problem.distances.size:,} pairs of a facility and a client. "
            f"The limit for an .lp file is {_MOST_LP_PAIRS:,}."
        )
    return lp_file(problem)


def _report(findings: Findings, _: Choices) -> str:
    if findings.analysis.optimum is None:
        raise InputError("The report needs the search, which was stopped. Press Go on first.")
    return report_html(findings)


DOWNLOADS: Mapping[str, Download] = {
    "lp": Download(".lp", _lp),
    "csv": Download("-plan.csv", lambda findings, _: plan_csv(findings)),
    "xlsx": Download("-plan.xlsx", lambda findings, _: plan_xlsx(findings), (Phase.ROBUSTNESS,)),
    "report": Download("-report.html", _report, (Phase.ROBUSTNESS,)),
    "story": Download(".html", export_html, (Phase.ROBUSTNESS, Phase.CURVE, Phase.WHOLE)),
}


def file_name(instance: Instance, ending: str) -> str:
    return ("-".join(re.findall(r"\w+", instance.name.lower()))[:60] or "rflviz") + ending


def attachment(instance: Instance, ending: str, content: str | bytes) -> dict[str, str]:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    return {"name": file_name(instance, ending), "content": base64.b64encode(data).decode()}
