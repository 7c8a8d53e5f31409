import random
import re

import numpy as np
import pytest

import inftysvm
from inftysvm.errors import InputError, LimitError
from inftysvm.pen import is_inkml
from inftysvm.pen.inkml import Traces, read_inkml

HOOK = [[10, 20], [13, 24], [17, 23], [22, 21]]
PLAIN = "10 20, 13 24, 17 23, 22 21"
UPWARD = '<traceFormat xml:id="up"><channel name="X"/><channel name="Y" orientation="-ve"/></traceFormat>'
NEGATED = "10 -20, 13 -24, 17 -23, 22 -21"


def channels(*names):
    return "".join(f'<channel name="{name}"/>' for name in names)


@pytest.fixture
def file(tmp_path):
    def write(body):
        path = tmp_path / "ink.inkml"
        path.write_text(f'<ink xmlns="http://www.w3.org/2003/InkML">\n{body}</ink>', "utf-8")
        return path

    return write


SPELLINGS = {
    "plain": f"<trace>{PLAIN}</trace>",
    "loose": "<trace>\n1e1\t20.0,+13 24 ,<!-- a -->\n#11 23,22 21,\n</trace>",
    "time first": f"<traceFormat>{channels(*'TYXF')}</traceFormat>"
    "<trace>0 20 10 1,1 24 13 1,2 23 17 1,3 21 22 1</trace>",
    "undeclared time": "<trace>10 20 0, 13 24 5, 17 23 9, 22 21 12</trace>",
    "intermittent": f"<traceFormat>{channels(*'XY')}<intermittentChannels>{channels('B1', 'B2')}</intermittentChannels>"
    "</traceFormat><trace>10 20 T F, 13 24, 17 23 * T, 22 21 ?</trace>",
    "first differences": "<trace>10 20,'3'4,4-1,5-2</trace>",
    "second differences": "<trace>10 20,'3'4,\"1\"-5,*-1</trace>",
    "explicit again": "<trace>10 20,'3'4,!17-1,22!21</trace>",
    "unknown point": "<trace>10 20, 13 24, ? ?, 17 23, 22 21</trace>",
    "groups": f"<traceGroup><traceGroup><trace>{PLAIN}</trace></traceGroup></traceGroup>",
    "y up": f"{UPWARD}<trace>{NEGATED}</trace>",
    "y up in a context": f'<definitions>{UPWARD}<context xml:id="c" traceFormatRef="#up"/></definitions>'
    f'<traceGroup contextRef="#c"><trace>{NEGATED}</trace></traceGroup>',
    "a context that is not used": f"<definitions><context>{UPWARD}</context></definitions><trace>{PLAIN}</trace>",
    "back to the default": f'<context>{UPWARD}</context><trace contextRef="#DefaultContext">{PLAIN}</trace>',
    "y up by a transform": '<context><canvasTransform><mapping type="affine"><affine>1 0 0, 0 -1 0</affine></mapping>'
    f"</canvasTransform></context><trace>{NEGATED}</trace>",
    "two resolutions": f"<context><inkSource><traceFormat>{channels(*'XY')}</traceFormat><channelProperties>"
    '<channelProperty channel="X" name="resolution" value="10" units="1/cm"/>'
    '<channelProperty channel="Y" name="resolution" value="2" units="1/mm"/>'
    "</channelProperties></inkSource></context><trace>10 40, 13 48, 17 46, 22 42</trace>",
    "in the air": f'<trace type="penUp">0 0, 10 20</trace><trace>{PLAIN}</trace><trace/>',
    "continued": '<trace xml:id="a" continuation="begin">10 20, 13 24</trace>'
    '<trace continuation="end" priorRef="#a">17 23, 22 21</trace>',
    "viewed": f'<definitions><trace>0 0</trace><trace xml:id="1">{PLAIN}</trace></definitions>'
    '<traceView traceDataRef="#1"/><traceView traceDataRef="#1"/>',
    "annotated": f"<annotationXML><trace>0 0</trace></annotationXML><trace>{PLAIN}</trace>",
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_each_spelling_gives_the_same_points(file, name):
    assert [points.tolist() for points in Traces(file(SPELLINGS[name])).points.values() if len(points)] == [HOOK]


def test_strokes_keep_the_numbers_of_their_traces(file):
    assert read_inkml(file(SPELLINGS["in the air"])).numbers == (1,)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_content_tells_inkml_under_any_name(tmp_path, fixtures, encoding):
    path = tmp_path / "notes.xml"
    body = f'<i:ink xmlns:i="http://www.w3.org/2003/InkML"><i:trace>{PLAIN}</i:trace></i:ink>'
    path.write_text(f'<?xml version="1.0"?>\r\n{body}', encoding)
    assert is_inkml(path) and len(read_inkml(path)) == 1
    assert not any(is_inkml(fixtures / name) for name in ("sample.hocr", "sample.png", "missing"))


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("", "holds no strokes"),
        ("<trace>1 2", "broken or truncated XML"),
        ("<trace>1 2, 3</trace>", "line 2: '3' is not a point"),
        ("<trace>1 2, nan 4</trace>", "is not a point"),
        ("<trace>1 2 3 4 5 6 7 8</trace>", "is not a point"),
        ("<trace>1,5 2,5, 3,5 4,5</trace>", "is not a point"),
        ("<trace>1 2, 1e999 4</trace>", "absurdly large"),
        ("<trace>'1 '2</trace>", "starts with a difference"),
        (f"<traceFormat>{channels('X', 'T')}</traceFormat>", "needs the channels X and Y"),
        ('<trace contextRef="#c">1 2</trace>', "contextRef names 'c'"),
        ('<context xml:id="c" contextRef="#c"/>', "in a circle"),
        ('<context><canvasTransform><mapping type="table"/></canvasTransform></context>', "only affine"),
        ("<ink/>", "2 <ink> elements"),
    ],
)
def test_damage_is_named(file, body, cause):
    with pytest.raises(InputError, match=rf"ink\.inkml: .*{re.escape(cause)}"):
        inftysvm.refine(file(body))


@pytest.mark.parametrize(
    ("piece", "times", "limit"),
    [
        ("<trace>1 2</trace>", 301, "300 strokes"),
        ("<trace>" + "1 2," * 1000 + "</trace>", 201, "200,000 points"),
        ("<a/>", 20_001, "20,000 elements"),
        (" ", 8 << 20, "8 MB"),
    ],
    ids=["strokes", "points", "elements", "bytes"],
)
def test_limits_are_named(file, piece, times, limit):
    with pytest.raises(LimitError, match=rf"ink\.inkml: .*{limit}"):
        inftysvm.refine(file(piece * times))


def test_a_mangled_file_is_read_or_refused(file):
    rng, outcomes = random.Random(0), []
    pieces = [*"<>\"'!*?#,-. e\n", "", "1e400", "9" * 400, "#" + "F" * 400, "nan", "0", "#c", "</trace>", "<trace>"]
    for _ in range(600):
        tokens = re.findall(r"<\w+|</\w+>|\w+|.", "".join(rng.sample(list(SPELLINGS.values()), 2)), re.DOTALL)
        for _ in range(rng.randint(1, 3)):
            tokens[rng.randrange(len(tokens))] = rng.choice(rng.choice([pieces, tokens]))
        try:
            outcomes.append(np.isfinite(read_inkml(file("".join(tokens))).points).all())
        except InputError as error:
            assert "ink.inkml" in str(error) and "\n" not in str(error)
    assert all(outcomes) and 20 < len(outcomes) < 580
