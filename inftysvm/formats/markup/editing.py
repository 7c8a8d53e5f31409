"""Updating a page of the engine's own file, in any dialect. Only elements whose text changed are touched."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher

from inftysvm.document import Box, Page
from inftysvm.formats.changes import distribute, same_text
from inftysvm.formats.markup.dialect import Dialect
from inftysvm.formats.markup.drafts import Draft, Drafter, Level
from inftysvm.formats.markup.nodes import Node, lines_and_words
from inftysvm.formats.markup.trees import Element, legal
from inftysvm.formats.records import OcrPage
from inftysvm.formats.values import holds_centre, scaled
from inftysvm.symbols import unstyled

# How far, in heights of a word, its ink may stick out of the engine's outline before ours replaces that.
_OUTLINE_SLACK = 0.25


def edit(dialect: Dialect, element: Element, blocks: list[Node], original: OcrPage, page: Page) -> None:
    across, down = (original.width or page.width) / page.width, (original.height or page.height) / page.height
    drafter = Drafter(page.skew, dialect.splits_ligatures, across, down, page.rotation)
    nodes = list(lines_and_words(blocks))
    slots = [nodes[span.key] for span in original.spans()]
    vacant = {}
    for node in _vacancies(blocks):
        if node.box:
            vacant[len(slots)] = scaled(node.box, 1 / across, 1 / down)
            slots.append(node)
    changes = distribute(page, original, vacant)

    editor = _Editor(dialect)
    homes = {node: block for block in blocks for node in lines_and_words([block])}
    lines_of = {node: line for block in blocks for line in block.parts for node in (line, *line.parts)}
    for slot, words in changes.words.items():
        node, drafts = slots[slot], [drafter.word(word) for word in words]
        editor.revise(node, drafts)
        for word in drafts if node in editor.revised else ():
            for above in (lines_of[node], homes[node]):
                editor.stretch(above, word.box, word.box.height)
    homeless: dict[Node | None, list[Draft]] = {}
    for follows, line in changes.new_lines:
        if not editor.add_line(blocks, draft := drafter.line(line)):
            homeless.setdefault(None if follows is None else homes[slots[follows]], []).append(draft)
    for block, lines in homeless.items():
        dialect.insert_block(element, dialect.build(Draft.of(Level.BLOCK, lines)), block.element if block else None)
    if dialect.repeats_text:
        for block in blocks:
            editor.pass_text_up(block)


def _vacancies(blocks: Sequence[Node]) -> list[Node]:
    """The words and lines that were outlined but never read."""
    lines = [line for block in blocks for line in block.parts if line.read_parts or not line.text]
    return [node for line in lines for node in line.parts or [line] if not node.text]


@dataclass
class _Editor:
    dialect: Dialect
    revised: dict[Node, str] = field(default_factory=dict)
    """The new text of each changed node. The nodes keep what the engine read."""

    def revise(self, node: Node, words: list[Draft]) -> None:
        """Make a word or a line of the file read as `words`."""
        whole = Draft.of(Level.LINE, words) if words else _text_only(node, "")
        if same_text(whole.text, node.text):
            return
        self.revised[node] = whole.text
        if node.element is None:
            return
        if node.level == Level.LINE or not words:
            self._rewrite(node, node.element, whole)
        elif len(words) > 1 and " " not in node.text and self.dialect.can_split(node.element):
            self._split(node, node.element, words)
        else:
            word = Draft.of(Level.WORD, [glyph for word in words for glyph in word.parts])
            word.text = whole.text
            if node.box and _beyond(word.box, node.box) > _OUTLINE_SLACK * node.box.height:
                self.dialect.set_box(node.element, Box.around((word.box, node.box)))
            self._rewrite(node, node.element, word)

    def add_line(self, blocks: Sequence[Node], line: Draft) -> bool:
        """Add a line that the engine skipped to the block around it, if there is one."""
        around = {block: block.box for block in blocks if block.box and holds_centre(block.box, line.box)}
        block = min(around, key=lambda block: around[block].width * around[block].height, default=None)
        if block is None or block.element is None:
            return False
        above = [index for index, other in enumerate(block.parts, 1) if other.box and other.box.top <= line.box.top]
        place = max(above, default=0)
        node = Node(Level.LINE, None, "", line.box)
        if all(other.element is not None for other in block.parts):
            node.element = self.dialect.build(line)
            self.dialect.insert(block.element, node.element, block.parts[place - 1].element if place else None)
        block.parts.insert(place, node)
        self.revised[node] = line.text
        return True

    def pass_text_up(self, node: Node) -> None:
        """Repeat changes in the text of the lines and the block above them."""
        if node.level == Level.BLOCK:
            for line in node.parts:
                self.pass_text_up(line)
        if node not in self.revised and node.element is not None and any(part in self.revised for part in node.parts):
            edits = [(part.text, self.revised.get(part, part.text)) for part in node.parts]
            text = _patched(node.text, edits) or node.level.separator.join(new for _, new in edits if new)
            self.revised[node] = text
            self.dialect.set_text(node.element, _text_only(node, text), node.text)

    def _rewrite(self, node: Node, element: Element, draft: Draft) -> None:
        self._replace_parts(node, [(element, draft)])
        self.dialect.set_text(element, draft, node.text)

    def _split(self, node: Node, element: Element, words: list[Draft]) -> None:
        """The first piece that the engine saw stays its element, with its id and its reading as the alternative."""
        seen = (index for index, word in enumerate(words) if node.box and holds_centre(node.box, word.box))
        own = next(seen, 0)
        is_right = same_text(words[own].text, node.text)
        if not is_right:
            self.dialect.set_box(element, words[own].box)
        pieces: list[tuple[Element, Draft]] = []
        for index, word in enumerate(words):
            piece = element if index == own else self.dialect.create(word)
            piece.attrib.update({key: legal(value) for key, value in element.items() if key in self.dialect.inherited})
            if index < own:
                self.dialect.insert_before(element, piece)
            elif index > own:
                self.dialect.insert(element, piece, pieces[-1][0])
            pieces.append((piece, word))
        self._replace_parts(node, pieces)
        for piece, word in pieces:
            if piece is not element or not is_right:
                self.dialect.set_text(piece, word, node.text if piece is element else "")

    def stretch(self, node: Node, ink: Box, height: int) -> None:
        """Let a line's or a block's outline take in the words that the engine skipped."""
        if node.element is not None and node.box and _beyond(ink, node.box) > height:
            node.box = Box.around((ink, node.box))
            self.dialect.set_box(node.element, node.box)

    def _replace_parts(self, node: Node, pieces: list[tuple[Element, Draft]]) -> None:
        """Bring a node's parts in step with the drafts' parts, reusing its elements where the two correspond."""
        old = {part: part.element for part in node.read_parts if part.element is not None}
        if not old:
            return
        partners = iter(_partners(list(old), [part for _, draft in pieces for part in draft.parts]))
        for parent, draft in pieces:
            last = None
            for part, partner in zip(draft.parts, partners, strict=False):
                element = old.pop(partner) if partner else self.dialect.build(part)
                if not partner or parent is not node.element:
                    self.dialect.insert(parent, element, last)
                if partner and not same_text(partner.text, part.text):
                    self.dialect.set_box(element, part.box)
                    self._rewrite(partner, element, part)
                last = element
        for element in old.values():
            self.dialect.remove(element)


def _text_only(node: Node, text: str) -> Draft:
    return Draft(node.level, text, node.box or Box(0, 0, 0, 0))


def _partners(old: Sequence[Node], new: Sequence[Draft]) -> list[Node | None]:
    """For each new part, the old one whose place it takes, if any."""
    partners: list[Node | None] = [None] * len(new)
    matcher = SequenceMatcher(a=[unstyled(part.text)[0] for part in old], b=[unstyled(part.text)[0] for part in new])
    for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        for index, partner in zip(range(new_start, new_end), old[old_start:old_end], strict=False):
            partners[index] = partner
    return partners


def _patched(text: str, edits: Sequence[tuple[str, str]]) -> str | None:
    """Replace each old text by its new one in turn, which keeps the spacing between them. None if one isn't there."""
    done, rest = [], text
    for old, new in edits:
        if old or new:
            if not old or old not in rest:
                return None
            before, _, rest = rest.partition(old)
            done += [before, new] if new else [before.rstrip()]
    return ("".join(done) + rest).strip()


def _beyond(ink: Box, outline: Box) -> int:
    return max(outline.left - ink.left, outline.top - ink.top, ink.right - outline.right, ink.bottom - outline.bottom)
