"""Small helpers for writing XML documents."""

from datetime import date

from lxml import etree

Element = etree._Element


def root(name: str) -> Element:
    return etree.Element(name)


def add(parent: Element, tag: str, /, **children: object) -> Element:
    """Append an element whose children each hold one value, in the order given."""
    return fill(etree.SubElement(parent, tag), **children)


def fill(element: Element, /, **children: object) -> Element:
    for tag, value in children.items():
        etree.SubElement(element, tag).text = f"{value:%m/%d/%Y}" if isinstance(value, date) else str(value)
    return element


def token(text: str, length: int = 64) -> str:
    """One line of text, cut to a schema's limit. ERCOT's allow a name 64 characters."""
    return " ".join("".join(character if character.isprintable() else " " for character in text).split())[
        :length
    ].rstrip()


def as_bytes(element: Element) -> bytes:
    return etree.tostring(element, xml_declaration=True, encoding="UTF-8", pretty_print=True)
