"""From a file's bytes to its words."""

import codecs
import re
from pathlib import Path

from wbtsim import limits
from wbtsim.errors import Place, WorldError

_WORD = re.compile(r'"(?:[^"\\]|\\.)*"|#.*|[{}\[\]"]|[^\s,{}\[\]"#]+')
_DECIMAL_COMMA = re.compile(r"[0-9],[0-9]")
_MARKS = (
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"#\0", "utf-16-le"),
    (b"\0#", "utf-16-be"),
)


def read_text(path: Path) -> str:
    """The file's text with "\\n" line ends, from UTF-8, UTF-16 or, failing those, Windows-1252."""
    try:
        if path.exists() and not path.is_file():
            raise WorldError(Place(path, 1), "not a file")
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise WorldError(Place(path, 1), f"cannot be read: {error.strerror}") from None
    if len(data) > limits.FILE_BYTES:
        raise WorldError(Place(path, 1), f"larger than the limit of {limits.FILE_BYTES >> 20} MiB")
    try:
        text = data.decode(next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig"))
    except UnicodeDecodeError:
        text = "".join(map(_decode_line, data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decode_line(line: bytes) -> str:
    """Line by line, so that one stray byte does not garble the accents of the rest."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace")


class Tokens:
    """A cursor over a file's words. The empty word stands for the end of the file."""

    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self._words: list[str] = []
        self._lines: list[int] = []
        self._next, self._text = 0, text.split("\n")
        for number, line in enumerate(self._text, 1):
            for match in _WORD.finditer(line):
                word = match[0]
                if word == '"':
                    raise WorldError(Place(path, number), "this string does not end on its line")
                if word[0] != "#":
                    self._words.append(word)
                    self._lines.append(number)
        self._words.append("")
        self._lines.append(self._lines[-1] if self._lines else 1)

    def peek(self) -> str:
        """The next word, without passing it."""
        return self._words[self._next]

    def place(self) -> Place:
        """Where the next word stands."""
        return Place(self.path, self._lines[self._next])

    def take(self) -> str:
        """Pass the next word, and give it."""
        word = self._words[self._next]
        self._next += bool(word)
        return word

    def accept(self, word: str) -> bool:
        """Pass the next word if it is that one."""
        found = self._words[self._next] == word
        self._next += found
        return found

    def expect(self, word: str) -> None:
        """Pass that word. Raises WorldError if another comes."""
        if not self.accept(word):
            raise self.unexpected(f"'{word}'")

    def unexpected(self, wanted: str) -> WorldError:
        """The error for a next word that is not what is `wanted`."""
        found = repr(self.peek()[:40]) if self.peek() else "the end of the file"
        if self.peek().lstrip("-")[:1].isdigit() and _DECIMAL_COMMA.search(self._text[self.place().line - 1]):
            found += "; a comma separates numbers, so write decimals with a point"
        return WorldError(self.place(), f"expected {wanted}, found {found}")

    def skip_brackets(self) -> list[str]:
        """Pass the bracket that comes next, and all up to its partner. Returns the words passed."""
        depth, start = 0, self._next
        while True:
            if not self.peek():
                raise self.unexpected("a closing bracket")
            word = self.take()
            depth += (word in ("{", "[")) - (word in ("}", "]"))
            if depth <= 0:
                return self._words[start : self._next]
