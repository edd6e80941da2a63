"""XML, an element at a time."""

import re
from collections.abc import Iterator
from typing import Any

from ..model.errors import InputError

CHUNK = 1 << 20


def has_root(text: str, *tags: str) -> bool:
    return bool(
        re.match(rf"(?s)\s*+(?:<\?.*?\?>\s*+|<!--.*?-->\s*+|<!DOCTYPE.*?>\s*+)*<({'|'.join(tags)})[\s/>]", text[:4000])
    )


def elements(source: str, text: str, tag: str) -> Iterator[Any]:
    """Each is emptied once the next is asked for."""
    from xml.etree.ElementTree import Element, ParseError, XMLPullParser

    if re.match(r"(?s)(?:[^<]++|<\?.*?\?>|<!--.*?-->)*+<!DOCTYPE", text):
        raise InputError(f"{source}: XML with a DOCTYPE is not read, since that can define entities; take it out")
    parser, text = XMLPullParser(["end"]), text.lstrip()  # type: ignore[var-annotated]
    try:
        for start in range(0, len(text) + CHUNK, CHUNK):
            parser.feed(text[start : start + CHUNK]) if start < len(text) else parser.close()
            for *_, element in parser.read_events():
                if isinstance(element, Element) and element.tag == tag:
                    yield element
                    element.clear()
    except ParseError as error:
        raise InputError(f"{source}: not valid XML; it is damaged or cut off ({error})") from None
