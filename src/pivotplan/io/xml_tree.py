"""XML as VisibleSim takes it, and with no entities."""

import re
from contextlib import suppress
from sys import intern
from typing import NamedTuple
from xml.parsers import expat

from pivotplan.errors import InputError
from pivotplan.world.limits import MAX_NESTING

_MARKUP = re.compile(r"""<!--.*?(?:-->|\Z)|<[A-Za-z](?:"[^"<]*+"|'[^'<]*+'|[^<>"'])*+>""", re.DOTALL)
_VALUE = re.compile(r"""("[^"]*"|'[^']*')|=\s*+([^\s"'/>]+)""")
_PLAIN_TRIPLE = re.compile(",".join(["([0-9]{1,12})"] * 3))
_NUMBER = re.compile(r"[-+]?([0-9]{1,12}(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,2})?")


class Element(NamedTuple):
    """An XML element, with its own and its attributes' names in lower case."""

    name: str
    attributes: dict[str, str]
    line: int
    children: list["Element"]

    def all(self, name: str) -> list["Element"]:
        return [child for child in self.children if child.name == name]

    def wrong(self, cause: str) -> InputError:
        return InputError(f"line {self.line}: {cause}")

    def numbers(self, name: str, count: int, default: list[float] | None = None) -> list[float]:
        if (text := self.attributes.get(name.lower())) is None:
            if default is None:
                raise self.wrong(f"the attribute {name} is missing")
            return default
        words = [word.strip() for word in text.strip().removeprefix("(").removesuffix(")").split(",")]
        if len(words) != count or not all(map(_NUMBER.fullmatch, words)):
            wanted = "a number" if count == 1 else f"{count} numbers with commas between"
            raise self.wrong(f"{name} is {text[:40]!r}; it must be {wanted}")
        return list(map(float, words))

    def integers(self, name: str, count: int, default: list[float] | None = None) -> list[int]:
        if count == 3 and (plain := _PLAIN_TRIPLE.fullmatch(self.attributes.get(name.lower(), ""))):
            return [int(plain[1]), int(plain[2]), int(plain[3])]  # far quicker than what follows
        numbers = self.numbers(name, count, default)
        if any(number % 1 for number in numbers):
            raise self.wrong(f"{name} is {self.attributes[name.lower()][:40]!r}; it takes only integers")
        return list(map(int, numbers))


def parse(text: str) -> Element:
    """The document, whose children are the roots. As in VisibleSim, values need no quotes."""

    def quote(markup: re.Match[str]) -> str:
        if markup[0].startswith("<!"):
            return "\n" * markup[0].count("\n") if markup[0].endswith("-->") else markup[0]
        return _VALUE.sub(lambda value: value[1] or f'="{value[2]}"', markup[0])

    with suppress(expat.ExpatError):
        return _strictly(text)
    # The text is decoded already, and the declaration would be an error after a blank line.
    text = re.sub(r"<\?xml\s[^<>]*\?>", lambda found: "\n" * found[0].count("\n"), text, count=1, flags=re.I)
    text = _MARKUP.sub(quote, text)
    try:
        try:
            return _strictly(text)
        except expat.ExpatError as error:
            if expat.ErrorString(error.code) != expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT:
                raise
        return _strictly(f"<document>{text}</document>").children[0]
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if cause in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
            raise InputError(
                f"line {error.lineno}: the file ends before its XML does; it may be truncated"
            ) from None
        raise InputError(f"line {error.lineno}: not valid XML: {cause}") from None


def _strictly(text: str) -> Element:
    def begin(name: str, attributes: dict[str, str]) -> None:
        lowered = {intern(key.lower()): value for key, value in attributes.items()}
        element = Element(intern(name.rpartition(":")[2].lower()), lowered, parser.CurrentLineNumber, [])
        if len(path) > MAX_NESTING:
            raise element.wrong(f"the elements are nested too deeply; the limit is {MAX_NESTING}")
        path[-1].children.append(element)
        path.append(element)

    def refuse(*_: object) -> None:
        line = parser.CurrentLineNumber
        raise InputError(f"line {line}: the file declares an XML entity or default value; write it out")

    path = [Element("", {}, 0, [])]
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = begin, lambda _: path.pop()
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse
    parser.Parse(text, True)
    return path[0]
