"""Where the player's scripts and Plotly's own lie on disk."""

from importlib.util import find_spec
from pathlib import Path

PLAYER = Path(__file__).resolve().parents[1] / "player"


def plotly_script() -> Path:
    """The plotly.js that ships inside the Python package, so that nothing comes from a network."""
    spec = find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("plotly is not installed")
    return Path(spec.origin).parent / "package_data" / "plotly.min.js"


def player_style() -> str:
    """Every style sheet in the player's folders: the base first, and the phone's last."""
    rank = {"base.css": -1, "phone.css": 1}
    sheets = sorted(PLAYER.glob("*/**/*.css"), key=lambda path: (rank.get(path.name, 0), path))
    return "\n".join(path.read_text(encoding="utf-8") for path in sheets)
