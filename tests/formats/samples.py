"""One small page in every format, and what refining makes of it.

The page says `Let 𝑥 ∈ ℝ and` over `∞ fine`. The engine misread two symbols, joined two words and split one glyph.
"""

import numpy as np
from lxml import etree

from inftysvm.document import Box, Glyph, Line, Page, Word
from inftysvm.formats import parse_ocr, write
from inftysvm.symbols import unstyled

WIDTH, HEIGHT = 400, 200
ENGINE_TEXT = ["Let x € Rand", "oo fine"]
REFINED_TEXT = ["Let 𝑥 ∈ ℝ and", "∞ fine"]


def word(text, left, top, source=None, base=None):
    """Glyphs of 10×20, side by side."""
    return Word(
        tuple(
            Glyph(
                char=unstyled(char)[0],
                style=unstyled(char)[1],
                text=char,
                confidence=0.75,
                base=base or unstyled(char)[0],
                box=Box(left + 10 * place, top, left + 10 * place + 10, top + 20),
                source=source,
            )
            for place, char in enumerate(text)
        )
    )


def page_of(*lines, **fields):
    return Page(width=WIDTH, height=HEIGHT, lines=tuple(Line(tuple(words)) for words in lines), **fields)


def refined(sources=(0, 1, 2, 3, 3, 4, 5), extra_lines=()):
    """`sources` names the engine's item behind each of the seven words."""
    let, x, member, reals, also, infinity, fine = sources
    first = [word("Let", 10, 10, let), word("𝑥", 50, 10, x), word("∈", 70, 10, member, "€")]
    first += [word("ℝ", 90, 10, reals), word("and", 110, 10, also)]
    return page_of(first, [word("∞", 10, 50, infinity, "oo"), word("fine", 40, 50, fine)], *extra_lines)


def written(pages, format, **options):
    return b"".join(write(pages, format, **options))


def read(text):
    return parse_ocr(text if isinstance(text, bytes) else text.encode(), "sample")


def updated(text, page):
    source = read(text).select([0])
    return written([page], source.format, source=source)


def texts(data, index=0):
    return [line.text for line in read(data).pages[index].lines]


def tree(data):
    return etree.fromstring(data if isinstance(data, bytes) else data.encode())


def by_id(data, name):
    (element,) = tree(data).xpath("//*[@id = $name or @ID = $name]", name=name)
    return element


def children(element):
    return [etree.QName(child).localname for child in element.iterchildren("{*}*")]


def blank(width=WIDTH, height=HEIGHT):
    return np.full((height, width), 255, np.uint8)


HOCR = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN" "xhtml1-transitional.dtd">
<html xmlns="http://www.w3.org/1999/xhtml"><head><title></title><meta charset="utf-8"/>
<meta name="ocr-system" content="some engine"/></head><body><!-- a remark -->
<div class="ocr_page" id="p" title='image "a; bbox 1.png"; bbox 0 0 400 200'>
 <div class="ocr_carea" id="area" title="bbox 10 10 200 120"><p class="ocr_par" id="b" title="bbox 10 10 200 120">
  <span class="ocr_header" id="l1" title="bbox 10 10 140 30; baseline 0 -2">
   <span class="ocrx_word" id="w1" title="bbox 10 10 40 30; x_wconf 96">Let</span>
   <span class="ocrx_word" id="w2" title="bbox 50 10 60 30; x_wconf 50; x_fsize 9"><em>x</em></span>
   <span class="ocrx_word" id="w3" title="bbox 70 10 80 30; x_wconf 40">€
    <span class="ocrx_cinfo" id="choices"><span class="ocrx_cinfo" title="x_confs 3">e</span></span></span>
   <span class="ocrx_word" id="w4" lang="en" title="bbox 90 10 140 30; x_wconf 30">
    <span class="ocrx_cinfo" id="g1" title="x_bboxes 90 10 100 30; x_conf 80">R</span>
    <span class="ocrx_cinfo" id="g2" title="x_bboxes 110 10 120 30; x_conf 99">a</span>
    <span class="ocrx_cinfo" id="g2_choices"><span class="ocrx_cinfo" title="x_confs 3">o</span></span>
    <span class="ocrx_cinfo" id="g3" title="x_bboxes 120 10 130 30; x_conf 99">n</span>
    <span class="ocrx_cinfo" id="g4" title="x_bboxes 130 10 140 30; x_conf 99">d</span>
   </span>
  </span>
  <span class="ocr_line" id="l2" title="bbox 10 50 80 70">
   <span class="ocrx_word" id="w5" title="bbox 10 50 20 70; x_wconf 20"><span class="ocrx_cinfo" id="g5"
    title="x_bboxes 10 50 15 70">o</span><span class="ocrx_cinfo" title="x_bboxes 15 50 20 70">o</span></span>
   <span class="ocrx_word" id="w6" title="bbox 40 50 80 70; x_wconf 90">fine</span>
  </span>
 </p></div>
 <div class="ocr_photo" id="picture" title="bbox 300 10 390 90"></div>
</div></body></html>
"""

ALTO = """<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
<Description><MeasurementUnit>pixel</MeasurementUnit></Description><!-- a remark -->
<Layout><Page ID="p" PHYSICAL_IMG_NR="1" WIDTH="400" HEIGHT="200"><PrintSpace>
 <TextBlock ID="b" HPOS="10" VPOS="10" WIDTH="190" HEIGHT="110">
  <TextLine ID="l1" HPOS="10" VPOS="10" WIDTH="130" HEIGHT="20">
   <String ID="w1" HPOS="10" VPOS="10" WIDTH="30" HEIGHT="20" WC="0.96" CONTENT="Let"/><SP/>
   <String ID="w2" HPOS="50" VPOS="10" WIDTH="10" HEIGHT="20" WC="0.5" CC="5" CONTENT="x"/><SP/>
   <String ID="w3" HPOS="70" VPOS="10" WIDTH="10" HEIGHT="20" WC="0.4" CONTENT="€"/><SP/>
   <String ID="w4" HPOS="90" VPOS="10" WIDTH="50" HEIGHT="20" WC="0.3" LANG="en" CONTENT="Rand">
    <Glyph ID="g1" HPOS="90" VPOS="10" WIDTH="10" HEIGHT="20" GC="0.8" CONTENT="R"/>
    <Glyph ID="g2" HPOS="110" VPOS="10" WIDTH="10" HEIGHT="20" CONTENT="a"/>
    <Glyph ID="g3" HPOS="120" VPOS="10" WIDTH="10" HEIGHT="20" CONTENT="n"/>
    <Glyph ID="g4" HPOS="130" VPOS="10" WIDTH="10" HEIGHT="20" CONTENT="d"/>
   </String>
  </TextLine>
  <TextLine ID="l2" HPOS="10" VPOS="50" WIDTH="70" HEIGHT="20">
   <String ID="w5" HPOS="10" VPOS="50" WIDTH="10" HEIGHT="20" WC="0.2" CONTENT="oo">
    <Glyph ID="g5" HPOS="10" VPOS="50" WIDTH="5" HEIGHT="20" CONTENT="o"/>
    <Glyph HPOS="15" VPOS="50" WIDTH="5" HEIGHT="20" CONTENT="o"/>
   </String><SP/>
   <String ID="w6" HPOS="40" VPOS="50" WIDTH="40" HEIGHT="20" WC="0.9" CONTENT="fine"/>
  </TextLine>
 </TextBlock>
 <Illustration ID="picture" HPOS="300" VPOS="10" WIDTH="90" HEIGHT="80"/>
</PrintSpace></Page></Layout></alto>
"""


def page_element(tag, name, box, text=None, parts="", confidence=None):
    left, top, right, bottom = box
    conf = f' conf="{confidence}"' if confidence else ""
    reading = "" if text is None else f"<TextEquiv{conf}><Unicode>{text}</Unicode></TextEquiv>"
    points = f"{left},{top} {right},{top} {right},{bottom} {left},{bottom}"
    return f'<{tag} id="{name}"><Coords points="{points}"/>{parts}{reading}</{tag}>\n'


def page_xml(regions):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"><Metadata><Creator>some engine</Creator>
<Created>2020-01-01T00:00:00</Created><LastChange>2020-01-01T00:00:00</LastChange></Metadata><!-- a remark -->
<Page imageFilename="a.png" imageWidth="400" imageHeight="200">
<ReadingOrder><OrderedGroup id="order"><RegionRefIndexed index="0" regionRef="b"/>
<RegionRefIndexed index="1" regionRef="picture"/></OrderedGroup></ReadingOrder>
{regions}{page_element("ImageRegion", "picture", (300, 10, 390, 90))}</Page></PcGts>
"""


def _page_sample():
    lefts = {"R": 90, "a": 110, "n": 120, "d": 130}
    rand = [page_element("Glyph", f"g{n}", (x, 10, x + 10, 30), char) for n, (char, x) in enumerate(lefts.items(), 1)]
    oo = [page_element("Glyph", "g5", (10, 50, 15, 70), "o"), page_element("Glyph", "g6", (15, 50, 20, 70), "o")]
    words = [
        page_element("Word", "w1", (10, 10, 40, 30), "Let", confidence=0.96),
        page_element("Word", "w2", (50, 10, 60, 30), "x", confidence=0.5),
        page_element("Word", "w3", (70, 10, 80, 30), "€", confidence=0.4),
        page_element("Word", "w4", (90, 10, 140, 30), "Rand", "".join(rand), 0.3),
        page_element("Word", "w5", (10, 50, 20, 70), "oo", "".join(oo), 0.2),
        page_element("Word", "w6", (40, 50, 80, 70), "fine", confidence=0.9),
    ]
    lines = page_element("TextLine", "l1", (10, 10, 140, 30), ENGINE_TEXT[0], "".join(words[:4]))
    lines += page_element("TextLine", "l2", (10, 50, 80, 70), ENGINE_TEXT[1], "".join(words[4:]))
    return page_xml(page_element("TextRegion", "b", (10, 10, 200, 120), "\n".join(ENGINE_TEXT), lines))


PAGE = _page_sample()

TSV = """level page_num block_num par_num line_num word_num left top width height conf text
1 1 0 0 0 0 0 0 400 200 -1\x20
4 1 1 1 1 0 10 10 130 20 -1\x20
5 1 1 1 1 1 10 10 30 20 96.0 Let
5 1 1 1 1 2 50 10 10 20 50.0 x
5 1 1 1 1 3 70 10 10 20 40.0 €
5 1 1 1 1 4 90 10 50 20 30.0 Rand
5 1 1 1 2 1 10 50 10 20 20.0 oo
5 1 1 1 2 2 40 50 40 20 90.0 fine
""".replace(" ", "\t")

BOX = """L 10 170 20 190 0
e 20 170 30 190 0
t 30 170 40 190 0
x 50 170 60 190 0
€ 70 170 80 190 0
R 90 170 105 190 0
a 110 170 120 190 0
n 120 170 130 190 0
d 130 170 140 190 0
o 10 130 15 150 0
o 15 130 20 150 0
f 40 130 50 150 0
i 50 130 60 150 0
n 60 130 70 150 0
e 70 130 80 150 0
"""

MARKUP = {"hocr": HOCR, "alto": ALTO, "page": PAGE}
SAMPLES = {**MARKUP, "tsv": TSV, "box": BOX}
