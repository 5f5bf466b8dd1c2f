"""Text as Excel stores it."""

import re

_CONTROL = re.compile(r"_x(00[01][0-9A-Fa-f])_")


def unescaped(text: str) -> str:
    """With a line break for Excel's _x000D_, which also lives on in files made from a workbook."""
    return _CONTROL.sub(lambda code: chr(int(code[1], 16)), text) if "_x00" in text else text
