"""Users' text in markup."""

import re
from html import escape

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_markup(text: str) -> str:
    """`text` for an element or attribute of XML or HTML. What XML cannot hold becomes U+FFFD."""
    return escape(_NOT_XML.sub("\ufffd", text))
