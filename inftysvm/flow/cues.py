"""The words and labels that tell what a block is."""

import re

from inftysvm.symbols import chars_with
from inftysvm.symbols.names import END_MARKS

BULLETS = "".join(sorted({*chars_with("bullet"), *"•◦▪■□●○‣▶►⊳▸➢✓∙·⋅∘⋄◆★*∗–—−-"}))
PLAIN_BULLETS = "•◦▪●"
"""Those that are nothing else at the start of a line."""
_ROMAN = r"(?:[ivx]{1,4}|[IVX]{1,4})"

BULLET = re.compile(rf"[{re.escape(BULLETS)}](?= |$)|[{PLAIN_BULLETS}]")
NUMBER = re.compile(r"\d{1,3}[.)](?= |$)")
LETTER = re.compile(rf"(?:\((?:\d{{1,3}}\.?|[a-zA-Z]|{_ROMAN})\)|(?:[a-z]|[ivx]{{1,4}})[.)]|[A-Z]\))(?= |$)")
EQUATION_NUMBER = re.compile(r"\(\d+\)")
REFERENCE = re.compile(r"\[[\w+ ]{1,9}\](?= )")
LABELS = (BULLET, NUMBER, LETTER, REFERENCE)

SECTION = re.compile(
    r"(?:§ ?)?(?P<digits>(?:\d{1,2}|[A-Z](?=\.\d))(?:\.\d{1,2}){0,4})\.? (?=\w)"
    r"|(?P<roman>[IVX]{1,5})\. |(?P<letter>[A-H])\. |(?i:chapter|part|appendix|section|chapitre|kapitel) [\dA-Z]"
)
USUAL_HEADING = re.compile(
    r"(?i)(?:[\dIVX.]+ )?(?:abstract|introduction|references|bibliography|contents|conclusions?|discussion|results"
    r"|methods|acknowledge?ments?|summary|preface|index|exercises|examples|appendix)\W*$"
)
ABSTRACT = re.compile(r"(?i)(?:abstract|summary|résumé|zusammenfassung|resumen)\b")
KEYWORDS = re.compile(r"(?i)(?:key ?words|index terms|mots[- ]clés|(?:jel|pacs|msc|doi)\b[\w ]*) ?[:—] ?\w")
"""Their label, or that of a subject's codes, with the start of what it labels."""
STATEMENT = re.compile(
    r"(?P<name>(?i:theorem|lemma|proposition|corollary|definition|conjecture|remark|example|claim|axiom"
    r"|théorème|lemme|corollaire|définition|remarque|satz|hilfssatz|korollar|teorema"
    r"|(?:assumption|condition|fact|hypothesis|observation|problem|property|question)(?= [A-Z]?\.?\d)))"
    r"(?: (?P<number>[A-Z]?\.?\d+(?:\.\d+)*[a-z]?|[IVX]+\b|[A-Z]\b))?(?: ?[.:](?: ?[—–])?(?= |$)|(?= \(| [A-Z]|$))"
)
PROOF = re.compile(
    r"(?i:proof|démonstration|preuve|beweis|demostración)(?: of [\w .]{3,24}?(?=\. |\.$|:))? ?(?:[.:](?: ?[—–])?|$)"
)
END_WORDS = re.compile(r"(?i)\b(?:q\. ?e\. ?d|c\. ?q\. ?f\. ?d|qed)\.?$")
CAPTION = re.compile(
    r"(?i)(?:fig(?:ure|ura)?|tab(?:le|el|la|elle|leau)?|abb(?:ildung)?|algorithm|listing|scheme|plate)"
    r"\.? ?(?:[A-Z]?\.?\d+(?:[.\-–]\d+)*[a-z]?|[IVXL]+\b)(?P<stop> ?[.:—–|]|$)?"
)
OPEN_END = re.compile(r" (?:is|are|by|as|that|have|where|then|gives|becomes)$")
"""That of a sentence which goes on in a display."""
LEADERS = re.compile(r"(?: ?[.…⋅]){5,} ?(?=[\w\-–]{1,5}$)")
"""Those before the page number of an entry in a table of contents."""
STEP = re.compile(r"\d{1,2} ?:(?= |$)")
LINE_NUMBER = re.compile(r"\d{1,3}(?: ?:)?(?= |$)")
"""In what is known to be code."""
NOTE_MARK = re.compile(r"[*∗†‡§¶]+|\(?\d{1,3}(?!\d)[.)]?")
PAGE_NUMBER = re.compile(
    r"(?i)[\W_]{0,3}(?:(?:page|p\.|seite|pág\w*\.?) ?)?(?:[A-Z]?\d{1,6}(?: ?[-–−] ?\d{1,3})?|[ivxlc]{1,6})"
    r"(?: ?(?:of|/|de|von) ?\d{1,4})?(?:\W{1,3}p ?a ?g ?e)?[\W_]{0,3}"
)
WORD = re.compile(r"[^\W\d_]{2}")
ADDRESS = re.compile(r"(?:\d\d?|[a-h†‡]) ?[A-Z][a-zà-ÿ]{2}")
"""The start of an author's address or of a note, if its mark is raised."""
_IMPRINT = re.compile(
    r"©|copyright|https?:|www\.|\.(?:com|org|edu)\b|journal|revista|proceedings|rights reserved|preprint"
    r"|\b(?:(?:doi|is[sb]n|revue|et al)\b|vol(?:\.|ume)|no\. ?\d|page \d)"
)
_IN_NAMES = frozenset("and et und by van von de der di da la".split())
_ADDRESS_MARKS = frozenset("abcdefgh")
YEAR = re.compile(r"\b(?:19|20)\d\d\b")
STAMP = re.compile(r"(?i)downloaded (?:from|by|on)|authorized licensed use|all use subject to|^arxiv:\d|téléchargé")


def label_of(text: str) -> str:
    """The bullet, number or letter that an item of a list would start with."""
    return next((match[0] for pattern in LABELS if (match := pattern.match(text))), "")


def has_word(text: str) -> bool:
    """A numeral before it is none."""
    return bool(WORD.search(text, section.end() if (section := SECTION.match(text)) and section["roman"] else 0))


def has_imprint(text: str) -> bool:
    """Whether it has a word that publishers put in the margins."""
    return bool(_IMPRINT.search(text.lower()))


def ends_sentence(text: str) -> bool:
    return text.rstrip("’”\"')]*†")[-1:] in (".", "!", "?", ":", *END_MARKS)


def is_running_text(text: str) -> bool:
    """A running head may be as long, but has no stop at its end and no equation, or has capitals throughout."""
    words = re.findall(r"[^\W\d_]{2,}", text)
    is_sentence = text.endswith((".", ":")) or any(f" {sign} " in text for sign in "=<>≤≥∼∈")
    return is_sentence and len(words) > 6 and sum(map(str.islower, words)) > 0.5 * len(words)


def is_byline(text: str) -> bool:
    """Whether it is two or more words that all start with a capital, but for those that join or mark names."""
    words = [word for word in re.findall(r"[^\W\d_]+", text) if word not in _IN_NAMES | _ADDRESS_MARKS]
    is_numbered = (section := SECTION.match(text)) and not section["letter"]
    return len(words) > 1 and all(word[0].isupper() for word in words) and not is_numbered


def is_caption(text: str) -> bool:
    """Whether it starts as nothing but a caption does, with a stop after "Table 2"."""
    return bool((match := CAPTION.match(text)) and match["stop"])
