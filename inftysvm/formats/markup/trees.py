"""Parsing XML and HTML safely, and small helpers for their elements."""

import re
from collections.abc import Container
from html.entities import html5
from typing import NamedTuple

from lxml import etree

from inftysvm.errors import InputError, LimitError

Element = etree._Element

MAX_DEPTH = 100
XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

_HTML = re.compile(r"<(?:!doctype\s+)?html\b|\bocr_page\b", re.I)
_HTML_END = re.compile(r"</(?:html|body)\s*>", re.I)
_NAMED_CHARACTER = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)(\w{2,32};)")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_VOID_IN_HTML = frozenset({"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "wbr"})
_TOO_DEEP = etree.XPath(f"boolean({'/*' * (MAX_DEPTH + 1)})")


class Tree(NamedTuple):
    root: Element
    is_xml: bool


def parse(text: str, name: str) -> Tree:
    """No DTD, entity or other file is ever loaded. HTML need not be well-formed, but it must be complete."""
    if "<!ENTITY" in text:
        raise InputError(f"{name}: declares XML entities, which are never expanded; write their text in their place")
    is_html = bool(_HTML.search(text, 0, 4096))
    data = (_NAMED_CHARACTER.sub(_numbered, text) if is_html else text).lstrip().encode("utf-8", "replace")
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, load_dtd=False, no_network=True)
    try:
        tree = Tree(etree.fromstring(data, parser), is_xml=True)
    except etree.XMLSyntaxError as error:
        if "Excessive depth" in error.msg:
            raise _too_deep(name) from error
        if not (is_html and _HTML_END.search(text[-4096:])):
            cause = " ".join(error.msg.split())
            raise InputError(f"{name}: broken or truncated XML: {cause}") from error
        tree = _parse_html(data, name)
    if tree.is_xml and (entities := parser.error_log.filter_types([etree.ErrorTypes.WAR_UNDECLARED_ENTITY])):
        raise InputError(f"{name}: line {entities[0].line}: {entities[0].message}, and no DTD is ever loaded")
    if _TOO_DEEP(tree.root):
        raise _too_deep(name)
    return tree


def _parse_html(data: bytes, name: str) -> Tree:
    if b"ocr_page" in data.lower().partition(b"</html")[2]:
        raise InputError(f"{name}: holds several HTML documents, one after the other; give each as a file of its own")
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, default_doctype=False)
    root = etree.fromstring(re.sub(rb"^<\?xml[^>]*>", b"", data.replace(b"\f", b" ")), parser)
    if root is None:
        raise InputError(f"{name}: holds no HTML")
    return Tree(root, is_xml=False)


def _numbered(match: re.Match[str]) -> str:
    """XHTML's DTD, which we don't load, is where names such as &nbsp; are defined."""
    return "".join(f"&#{ord(char)};" for char in html5.get(match[1], "")) or f"&amp;{match[1]}"


def _too_deep(name: str) -> LimitError:
    return LimitError(f"{name}: nested deeper than the limit of {MAX_DEPTH} elements")


def serialize(tree: Tree) -> str:
    """The document as text that declares itself UTF-8."""
    if local_name(tree.root) == "html":
        _suit_browsers(tree.root)
    document = tree.root.getroottree()
    # Under XHTML's doctype, libxml2 would add attributes and elements of its own.
    doctype = legal(document.docinfo.doctype) or None
    document.docinfo.clear()
    text = etree.tostring(document, encoding="unicode", method="xml" if tree.is_xml else "html", doctype=doctype)
    return f"{XML_DECLARATION if tree.is_xml else ''}{text}\n"


def _suit_browsers(root: Element) -> None:
    for element in root.iter("{*}*"):
        if element.text is None and not len(element) and local_name(element) not in _VOID_IN_HTML:
            element.text = ""  # To a browser, <title/> only opens an element.
    declarations = [meta for meta in root.iter("{*}meta") if "charset" in f"{meta.keys()} {meta.get('content')}"]
    for meta in declarations:
        key, value = ("charset", "utf-8") if meta.get("charset") else ("content", "text/html;charset=utf-8")
        if meta.get(key, "").lower().rpartition("=")[2] != "utf-8":
            meta.set(key, value)
    if not declarations and (head := root.find("{*}head")) is not None:
        head.insert(0, head.makeelement(str(head.tag).removesuffix("head") + "meta", charset="utf-8"))


def legal(text: str) -> str:
    """XML has no way to write most control characters."""
    return _NOT_IN_XML.sub("\ufffd", text)


def local_name(element: Element) -> str:
    """The tag without its namespace; empty for comments and the like."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def insert_before_any(parent: Element, child: Element, names: Container[str]) -> None:
    """Put `child` before the first element that has one of `names`, or else last, as schemas fix their order."""
    following = next((sibling for sibling in parent if local_name(sibling) in names and sibling is not child), None)
    if following is None:
        parent.append(child)
    else:
        previous = following.getprevious()
        child.tail = _indentation(parent.text if previous is None else previous.tail)
        following.addprevious(child)


def insert_after(previous: Element, child: Element) -> None:
    child.tail = _indentation(previous.tail)
    previous.addnext(child)


def remove(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)


def child_above(element: Element, ancestor: Element) -> Element:
    """The child of `ancestor` that is or holds `element`."""
    return next(above for above in (element, *element.iterancestors()) if above.getparent() is ancestor)


def _indentation(text: str | None) -> str | None:
    return text if text and text.isspace() else None
