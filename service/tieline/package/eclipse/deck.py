"""The syntax of an Eclipse deck: finding the fluid's keywords among all the others, in included files too."""

import io
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from tieline.files.text import GARBLED, MOST_BYTES, Content, Source, garbled, load, read_text
from tieline_api.errors import InvalidInput

MOST_COMPONENTS = 300

UNIT_FLAGS = ("METRIC", "FIELD", "LAB", "PVT-M")
BY_COMPONENT = ("MW", "TCRIT", "PCRIT", "ACF", "TBOIL", "VCRIT", "ZCRIT", "OMEGAA", "OMEGAB", "SSHIFT", "ZI")
TEMPERATURES = ("RTEMP", "RTEMPA", "RTEMPVD", "TEMPVD")
"""In the order in which they count. They may stand in the SOLUTION section too, and the last of a name holds."""
_NUMERIC = (*BY_COMPONENT, *TEMPERATURES, "BIC", "NCOMPS", "COMPS", "ZMFVD", "COMPVD")
_CHOICES = {"EOS": ("PR", "SRK", "RK", "ZJ", "PR3", "SRK3"), "FILEUNIT": UNIT_FLAGS}
_WANTED = frozenset((*_NUMERIC, *_CHOICES, "CNAMES"))
_FLAGS = frozenset((*UNIT_FLAGS, "PRCORR"))
KEYWORDS = frozenset((*_WANTED, *_FLAGS))
_FLUID_SECTIONS = ("RUNSPEC", "PROPS")
_OTHER_SECTIONS = ("GRID", "EDIT", "REGIONS", "SOLUTION")
_LAST = ("SUMMARY", "SCHEDULE", "OPTIMIZE", "END")
_LISTS_OF_WORDS = ("RPTPROPS", "RPTGRID", "RPTREGS", "RPTSOL", "RPTRST", "OUTSOL", "HYDRO", "EOSS")
"""Their values look like keywords."""

_MOST_TOKENS = 500_000
_MOST_REPEATS = MOST_COMPONENTS**2 // 2
_MOST_FILES = 200
_MOST_REGIONS = 100
_LONGEST_LINE = 2**20
_LARGEST_OF_SOLUTION = 2**20
"""Bytes. A larger file in the SOLUTION section holds values by cell."""

_WORD = re.compile(r"([A-Za-z](?:[A-Za-z0-9_+]|-(?!-)){0,30})(?=$|[\s/]|--)(.*)")
_TOKEN = re.compile(r"""(?:(\d+)\*)?(?:'([^']*)'|"([^"]*)"|((?:[^\s/'"-]|-(?!-))+))|(--|/|['"])""")
_DEFAULTS = re.compile(r"(\d*)\*")
_ALIAS = re.compile(r"\$([\w-]+)", re.ASCII)
_PATH = re.compile(r"""'([^']+)'|"([^"]+)"|(\S*[^\s/])""")


class Run(NamedTuple):
    """`3*0.5` before it is expanded. The text of a default is None."""

    repeats: int
    text: str | None
    line: int


@dataclass
class Keyword:
    name: str
    file: str
    line: int
    records: list[list[Run]] = field(default_factory=list)

    def fault(self, cause: str, line: int | None = None) -> InvalidInput:
        return InvalidInput(f"{self.file}, line {line or self.line}: {self.name} {cause}", self.name)

    @property
    def values(self) -> list[list[tuple[int, str | None]]]:
        return [[run[:2] for run in record] for record in self.records if record]


class Deck:
    """The fluid's keywords. An included file must lie under `folder`; with None, no file is opened."""

    def __init__(self, source: Source, folder: Path | None) -> None:
        self.keywords: dict[str, Keyword] = {}
        self.ignored: dict[str, None] = {}
        """In order: other keywords of the sections that hold the fluid, and the names of other sections."""
        self.unopened: list[str] = []
        """Files of the SOLUTION section that could not be searched for a temperature."""
        self._folder = folder
        self._section = ""
        self._aliases: dict[str, str] = {}
        self._files = self._size = self._tokens = 0
        content = load(source)
        self.name = content.name
        self._read(content, () if isinstance(source, Content) else (Path(source).resolve(),))

    def _read(self, content: Content, within: tuple[Path, ...]) -> None:
        """`within` lists the files that are being read, outermost first."""
        lines, latest = _lines(content), None
        for number, line in lines:
            match = _WORD.match(line)
            word, rest = (match[1].upper(), match[2].strip()) if match else ("", "")
            if latest and (not word or (word in _CHOICES.get(latest.name, ()) and latest.name == "EOS")):
                latest.records.append(self._record(latest, number, line, lines))  # that of a further region
                if len(latest.records) > _MOST_REGIONS:
                    raise latest.fault(f"has more than {_MOST_REGIONS} records.")
                continue
            if not word:
                continue
            self._keep(latest)
            latest, is_alone = None, not re.match(r"(?!--)[\w'\"/.+-]", rest)
            if is_alone and word in _LAST:
                self.ignored |= {} if word == "END" else {f"all from {word} on": None}
                self._section = "END"
            elif word in _FLUID_SECTIONS or (is_alone and word in _OTHER_SECTIONS):
                self._section = word
                if word in _OTHER_SECTIONS:
                    self.ignored[f"the {word} section{' but for its temperature' * (word == 'SOLUTION')}"] = None
            elif self._skip_text(word, line, lines) or not self._is_read_here(word):
                pass
            elif word == "PATHS":
                self._read_aliases(Keyword(word, content.name, number), "" if is_alone else rest, lines)
            elif word == "INCLUDE":
                self._include(Keyword(word, content.name, number), "" if is_alone else rest, lines, within)
            elif word in _FLAGS:
                self._keep(Keyword(word, content.name, number))
            elif word in _WANTED:
                latest = Keyword(word, content.name, number)
                latest.records.append(self._record(latest, number, rest if _is_data(word, rest) else "", lines))
            elif word not in ("ENDSKIP", "ENDINC") and len(self.ignored) < 1000:
                self.ignored[word] = None
            if self._section == "END" or word == "ENDINC":
                break
        self._keep(latest)

    def _is_read_here(self, word: str) -> bool:
        return self._section not in _OTHER_SECTIONS or (
            self._section == "SOLUTION" and word in (*TEMPERATURES, "INCLUDE")
        )

    def _read_aliases(self, keyword: Keyword, rest: str, lines: Iterator[tuple[int, str]]) -> None:
        """Read records of an alias and its folder, up to an empty one."""
        for number, line in itertools.chain([(keyword.line, rest)] if rest else [], lines):
            if line.startswith("/"):
                return
            found = [_unquoted(match) for match in _PATH.finditer(line[:1000].partition(" --")[0])]
            if len(found) < 2 or len(self._aliases) >= _MOST_FILES:
                raise keyword.fault("needs an alias and a folder on each line, and a lone slash at its end.", number)
            self._aliases[found[0]] = found[1]

    def _skip_text(self, word: str, line: str, lines: Iterator[tuple[int, str]]) -> bool:
        """Pass over what may hold the fluid's keywords without meaning them."""
        if word == "TITLE":
            if line.upper() == word:
                next(lines, None)
        elif word in ("SKIP", "SKIP300"):
            next((each for _, each in lines if each.upper().startswith("ENDSKIP")), None)
        elif word in _LISTS_OF_WORDS:
            if "/" not in line.partition("--")[0]:
                next((each for _, each in lines if "/" in each.partition("--")[0]), None)
        else:
            return False
        if self._section not in _OTHER_SECTIONS:
            self.ignored[f"what follows {word}" if word.startswith("SKIP") else word] = None
        return True

    def _record(self, keyword: Keyword, number: int, line: str, lines: Iterator[tuple[int, str]]) -> list[Run]:
        """Read values up to a slash, starting with `line`."""
        runs: list[Run] = []
        while True:
            if len(line) > _LONGEST_LINE:
                raise keyword.fault("has too long a line.", number)
            for token in _TOKEN.finditer(line):
                if (mark := token[5]) == "--":
                    break
                self._tokens += 1
                if self._tokens > _MOST_TOKENS:
                    raise keyword.fault("has more values than any fluid.", number)
                if mark == "/":
                    return runs
                if mark:
                    raise keyword.fault("has a quotation mark that is not closed.", number)
                runs.append(_run(keyword, token, number))
            number, line = next(lines, (0, ""))
            following = line.partition("--")[0].strip().upper()
            if not number or following in _WANTED or (keyword.name in _NUMERIC and following.isalpha()):
                raise keyword.fault(f"is not ended by a slash before {f'line {number}' if number else 'the end'}.")

    def _keep(self, keyword: Keyword | None) -> None:
        if keyword and keyword.name in TEMPERATURES:
            self.keywords[keyword.name] = keyword
        elif keyword and (first := self.keywords.setdefault(keyword.name, keyword)).values != keyword.values:
            raise keyword.fault(f"was given other values in {first.file}, line {first.line}. Remove one of the two.")

    def _include(self, keyword: Keyword, rest: str, lines: Iterator[tuple[int, str]], within: tuple[Path, ...]) -> None:
        match = _PATH.match((rest or next(lines, (0, ""))[1])[:1000])
        name = _unquoted(match) if match else ""
        if self._section != "SOLUTION":
            self._open(keyword, name, self._find(keyword, name, within), within)
            return
        try:  # the fluid is whole without this file, which is opened only for a temperature
            path = self._find(keyword, name, within)
        except InvalidInput:
            path = None
        if path and path.stat().st_size <= _LARGEST_OF_SOLUTION:
            self._open(keyword, name, path, within)
        else:
            self.unopened.append(name[:80])

    def _find(self, keyword: Keyword, name: str, within: tuple[Path, ...]) -> Path:
        if not name:
            raise keyword.fault("names no file.")
        if self._folder is None or not within:
            raise keyword.fault(f"of {name!r:.80} cannot be followed from text. Put that file's text in its place.")
        spelt = _ALIAS.sub(lambda alias: self._aliases.get(alias[1], alias[0]), name)
        try:
            path = (within[0].parent / spelt.replace("\\", "/")).resolve()  # Eclipse starts from the deck's folder
            is_inside = path.is_relative_to(self._folder.resolve())
            is_file = is_inside and path.is_file()
        except (OSError, ValueError, RuntimeError):
            raise keyword.fault(f"names {name!r:.80}, which is no usable path.") from None
        if not is_inside:
            raise keyword.fault(
                f"names {name!r:.80}, outside the folder of the deck. Load the file that holds the fluid, or name a "
                "folder above both with `tieline convert --include-folder`."
            )
        if not is_file:
            hint = f" PATHS has no alias {alias[1]!r:.40}." if (alias := _ALIAS.search(spelt)) else ""
            raise keyword.fault(f"names {name!r:.80}, and there is no such file.{hint}")
        return path

    def _open(self, keyword: Keyword, name: str, path: Path, within: tuple[Path, ...]) -> None:
        if path in within:
            raise keyword.fault(f"of {name!r:.80} makes that file include itself.")
        content = load(path)
        self._files, self._size = self._files + 1, self._size + len(content.data)
        if self._files > _MOST_FILES or self._size > MOST_BYTES:
            raise keyword.fault(f"brings in more than {_MOST_FILES} files or {MOST_BYTES >> 20} MB.")
        self._read(content, (*within, path))


def _lines(content: Content) -> Iterator[tuple[int, str]]:
    """Yield the lines that are neither empty, nor rules, nor comments. Some simulators start a comment with #."""
    for number, line in enumerate(io.StringIO(read_text(content, keep_garbled=True)), 1):
        if (line := line.strip()).strip("=*_~ ") and not line.startswith(("--", "#")):
            yield number, line


def _unquoted(path: re.Match[str]) -> str:
    return path[1] or path[2] or path[3]


def _is_data(keyword: str, rest: str) -> bool:
    """Tell values on a keyword's own line from a remark there."""
    if keyword in _NUMERIC:
        return re.match(r"/|\*\s|[-+]?\.?\d", rest) is not None
    return "/" in rest.partition("--")[0] or rest.strip("'\"").upper() in _CHOICES.get(keyword, ())


def _run(keyword: Keyword, token: re.Match[str], line: int) -> Run:
    digits, text = token[1], next(each for each in token.group(2, 3, 4) if each is not None)
    if token[4] and not digits and (defaults := _DEFAULTS.fullmatch(text)):
        digits, text = defaults[1], None
    if digits and (len(digits) > 9 or not 0 < int(digits) <= _MOST_REPEATS):
        raise keyword.fault(f"has the repeat count {digits:.20}, which no fluid needs.", line)
    if text and GARBLED in text:
        raise garbled(f"{keyword.file}, line {line}")
    return Run(int(digits or 1), text and text.strip(), line)
