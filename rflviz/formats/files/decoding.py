"""Bytes to text, in whatever encoding they were saved."""

import codecs
import re

from rflviz.core.errors import InputError, Message, SetOption
from rflviz.formats.messages import quoted

_SAMPLE_BYTES = 20_000
_OTHER_ENCODING = SetOption("If names look wrong, choose another encoding", "encoding")
_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850", "cp1254", "cp1257", "iso8859_2")
_OTHER_PAGES = (
    *("cp1251", "koi8_r", "cp866", "cp1253", "cp1255", "cp1256", "cp874"),
    *("cp932", "euc_jp", "gb18030", "big5", "cp949"),
)
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
}
_ALPHABETS = (
    "àâæçéèêëîïôœùûüÿ",
    "äöüßé",
    "áéíñóúüºª",
    "áàâãçéêíóôõúºª",
    "àèéìòóùçíïú",
    "åäöæøéü",
    "áðéíóúýþæö",
    "ąćęłńóśźż",
    "áäčďéěíľňóôřšťúůýž",
    "áéíóöőúüű",
    "čćđšž",
    "ăâîşţ",
    "çğıöşüâi̇",
    "āčēģīķļņšūžąęėįų",
    "äöõüšž",
)
_MISPLACED = re.compile(
    r"[\x80-\x9f\ufffd]"
    r"|(?<=[^\W\d])[^\w\x00-\x7f’´–—\xa0°®™]"
    r"|[^\w\x00-\x7f‘’´“„«–—\xa0°€](?=[^\W\d])"
    r"|(?<=[a-z])[À-ÖØ-ÞŠŽŒŸ]"
)


# Possible in Western Europe, but more often Czech or Turkish read with the wrong page.
_RARE = re.compile(r"[ìÈ](?=[a-z])|[ÝýÐðÞþ]")


def decode(data: bytes, source: str, notes: list[str], encoding: str | None = None) -> str:
    """The text in `data`. `encoding` counts only if it is not Unicode, and is else guessed."""
    if wide := _wide_encoding(data):
        try:
            text = data.decode(wide)
        except UnicodeDecodeError:
            raise InputError(f"{source} is cut short or damaged. Save it again.") from None
    else:
        text = _narrow_text(data.removeprefix(codecs.BOM_UTF8), source, notes, encoding)
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    head = text[:_SAMPLE_BYTES]
    if len(re.findall(r"[\x00-\x08\x0e-\x1a]", head)) > 2 + len(head) / 50:
        raise InputError(f"{source} is not text. Save the data as CSV or as an Excel workbook.")
    return text.replace("\x00", "")


def _wide_encoding(data: bytes) -> str | None:
    # UTF-32's marks begin like UTF-16's, so they come first.
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    head = data[:_SAMPLE_BYTES].rstrip(b"\x00")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 + 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def check_encoding(name: str) -> None:
    try:
        usable = b"a,1\n".decode(name, "replace") == "a,1\n" or name.lower().startswith("utf")
    except (LookupError, ValueError):
        usable = False
    if not usable:
        raise InputError(
            f"{quoted(name)} is not an encoding. Give one such as cp1252, cp1251, gbk or shift_jis."
        )


def _narrow_text(data: bytes, source: str, notes: list[str], encoding: str | None) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        start = max(data.rfind(b"\n", 0, error.start) + 1, error.start - 200)
    if encoding := encoding or _declared(data):
        return _as_told(data, source, notes, encoding)
    sample = data[start : start + _SAMPLE_BYTES]
    if _is_mostly_utf8(data[max(0, start - _SAMPLE_BYTES) : start] + sample):
        cause = f"{source} is UTF-8 with some stray bytes, which were read as cp1252."
        notes.append(Message(cause, _OTHER_ENCODING))
        return data.decode(errors="surrogateescape").translate(_STRAY_BYTES)
    page = _guess_page(sample)
    notes.append(_how_read(source, page, sample.decode(page, errors="replace")))
    return data.decode(page, errors="replace")


def _declared(data: bytes) -> str | None:
    """The encoding that an XML file names in its first line."""
    match = re.match(rb"<\?xml [^>]*encoding=.(?!utf)([\w-]+)", data[:200], re.I)
    if match:
        check_encoding(match[1].decode())
    return match and match[1].decode()


def _as_told(data: bytes, source: str, notes: list[str], encoding: str) -> str:
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = f"{source}, line {line}: this is not {encoding} text."
        raise InputError(cause, SetOption("Choose another encoding", "encoding")) from None
    notes.append(_how_read(source, encoding, text))
    return text


def _how_read(source: str, page: str, text: str) -> Message:
    example = re.search(r"\w{0,30}[^\x00-\x7f]\w*", text[:_SAMPLE_BYTES])
    shown = f", as in {quoted(example[0])}" if example else ""
    return Message(f"{source} is not UTF-8 and was read as {page}{shown}.", _OTHER_ENCODING)


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode(errors="replace")
    return len(re.findall(r"[^\x00-\x7f]", text)) > 3 * text.count("\ufffd")


def _guess_page(sample: bytes) -> str:
    """Statistics tell scripts apart, but a few accented names are too little for them."""
    high = len(re.findall(rb"[\x80-\xff]", sample))
    in_runs = sum(map(len, re.findall(rb"(?:[\x80-\xff]{2}[@-~]?|[\x81-\x9f][@-~]){2,}", sample)))
    if in_runs > high / 2:
        from charset_normalizer import from_bytes

        lines = sample.rpartition(b"\n")[0] or sample
        foreign = b" ".join(re.findall(rb"[\x80-\xff][\x80-\xff@-~ ]*", lines))
        if best := from_bytes(foreign, cp_isolation=list(_OTHER_PAGES), threshold=0.5).best():
            # Chinese read as Korean is a mix of the two scripts, which Korean lists seldom are.
            hanja = len(re.findall("[\u4e00-\u9fff\uf900-\ufaff]", str(best)))
            mixed = best.encoding == "cp949" and hanja > len(str(best).replace(" ", "")) / 8
            return "gb18030" if mixed else best.encoding
    return min(_LATIN_PAGES, key=lambda page: _oddness(sample.decode(page, errors="replace")))


def _oddness(text: str) -> float:
    """Counts symbols inside words, and letters that no one language has together."""
    words = [word.lower() for word in re.findall(r"[^\W\d]+", text) if not word.isascii()]
    strangers = [
        [sum(not char.isascii() and char not in alphabet for char in word) for word in words]
        for alphabet in _ALPHABETS
    ]
    by_word = sum(map(min, zip(*strangers, strict=True)))
    unlikely = min(map(sum, strangers)) + len(_RARE.findall(text))
    return 4 * (len(_MISPLACED.findall(text)) + by_word) + unlikely
