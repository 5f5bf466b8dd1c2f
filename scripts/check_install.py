"""Install rflviz into a new environment outside the checkout, and use every part of it.

python -m scripts.check_install dist/rflviz-*.whl
python -m scripts.check_install git+file:///path/to/the/checkout
"""

import json
import os
import subprocess
import sys
import tempfile
import venv
from contextlib import suppress
from pathlib import Path

from tests.browser.server import chromium

CHECKOUT = Path(__file__).resolve().parents[1]
# Each command, and how the file that it writes begins.
DOCUMENTS = (
    ("export", "story.html", b"<!doctype html>"),
    ("report", "report.html", b"<!doctype html>"),
    ("report", "plan.csv", b'\xef\xbb\xbf"Facility"'),
    ("report", "plan.xlsx", b"PK"),
)


def main(source: str) -> None:
    source = str(Path(source).resolve()) if Path(source).exists() else source
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        venv.create("env", with_pip=True)
        tools = Path(folder, "env", "bin")
        run(tools / "pip", "install", "--quiet", "--disable-pip-version-check", source)
        check_files(Path(run(tools / "python", "-c", "import rflviz; print(*rflviz.__path__)")))
        check_commands(tools / "rflviz")
        check_app(tools / "rflviz")
    print(f"{source}: its files, its commands and its app all work.")


def run(*line: str | Path) -> str:
    return subprocess.run(line, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def expect(holds: bool, failure: str) -> None:
    if not holds:
        sys.exit(failure)


def check_files(package: Path) -> None:
    expect(not package.is_relative_to(CHECKOUT), "The checkout was imported, not the install.")
    tracked = run("git", "-C", CHECKOUT, "ls-files", "rflviz", "sample_data").splitlines()
    missing = [name for name in tracked if not (package / name.removeprefix("rflviz/")).is_file()]
    expect(not missing, f"These files were not installed: {missing}")


def check_commands(rflviz: Path) -> None:
    solution = json.loads(run(rflviz, "solve", "two-towns", "--json"))
    expect(abs(solution["optimum"]["upper"] - 4) < 1e-6, f"solve gave {solution}")
    attack = json.loads(run(rflviz, "attack", "crowd", "--supply=F1=1", "--supply=F2=1", "--json"))
    expect(attack["clients"] == ["c1", "c2"], f"attack gave {attack}")
    rounds = json.loads(run(rflviz, "split", "three-classes", "--json"))["rounds"]
    expect([each["class"] for each in rounds] == ["C1", "C3", "C3", "C2"], f"split gave {rounds}")
    for command, name, start in DOCUMENTS:
        run(rflviz, command, "hurricane-season", "-o", name, "--time-limit", "3")
        expect(Path(name).read_bytes().startswith(start), f"{command} wrote a bad {name}")


def check_app(rflviz: Path) -> None:
    line = [str(rflviz), "app", "hurricane-season", "--no-browser"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            # The map's notes come before the address.
            said = next((text for text in server.stdout if "is running at" in text), "")
            expect(bool(said), "The app ended without giving its address.")
            check_page(said.split()[-1])
        finally:
            server.terminate()
            with suppress(subprocess.TimeoutExpired):
                server.wait(timeout=30)
            server.kill()
    expect(server.returncode == 0, f"The app ended with the status {server.returncode}.")


def check_page(url: str) -> None:
    """The page must draw the map and solve it, with no error in a script."""
    faults: list[str] = []
    with chromium() as browser:
        page = browser.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.goto(url)
        page.get_by_text("Decide").first.click(timeout=60_000)
        page.get_by_text("the costliest 6 of 40 clients call").first.wait_for(timeout=60_000)
    expect(not faults, f"The page's scripts failed: {faults}")


if __name__ == "__main__":
    main(sys.argv[1])
