"""Small PDFs, written out in full so that each can be wrong in one way."""

import zlib

WIDTH, HEIGHT = 330, 110
LINES = ("The field reached 3.90T in 2003, a quite", "unexpected jump over every known bound.")


def stream(data, entries=""):
    data = data.encode("latin-1") if isinstance(data, str) else data
    return f"<<{entries}/Length {len(data)}>>stream\n".encode() + data + b"\nendstream"


def font(name="Times-Roman", entries=""):
    return f"<</Type/Font/Subtype/Type1/BaseFont/{name}{entries}>>"


def unicode_map(meanings):
    """From each character as it is drawn to what it is said to be."""
    pairs = "".join(f"<{ord(code):02x}> <{text.encode('utf-16-be').hex()}>\n" for code, text in meanings.items())
    codes = "1 begincodespacerange <00> <ff> endcodespacerange"
    return stream(f"begincmap {codes} {len(meanings)} beginbfchar {pairs}endbfchar endcmap")


def image(gray):
    entries = f"/Subtype/Image/Width {gray.shape[1]}/Height {gray.shape[0]}/ColorSpace/DeviceGray/BitsPerComponent 8"
    return stream(zlib.compress(gray.tobytes()), entries + "/Filter/FlateDecode")


def typed(lines=LINES, top=85, setup="/A 14 Tf"):
    return f"BT {setup} 18 TL 20 {top} Td " + " T* ".join(f"({line}) Tj" for line in lines) + " ET "


def pdf(content, *objects, fonts=None, size=(WIDTH, HEIGHT), page=""):
    """Further `objects` are numbered from 5, and the content can draw them as /X5 and so on."""
    named = "".join(f"/{name} {entry}" for name, entry in ({"A": font()} | (fonts or {})).items())
    drawn = "".join(f"/X{number} {number} 0 R" for number in range(5, 5 + len(objects)))
    resources = f"/Resources<</Font<<{named}>>/XObject<<{drawn}>>>>"
    parts = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {size[0]} {size[1]}]{resources}/Contents 4 0 R{page}>>",
        stream(content),
        *objects,
    ]
    data, places = b"%PDF-1.4\n", []
    for number, part in enumerate(parts, 1):
        places.append(len(data))
        data += b"%d 0 obj\n%s\nendobj\n" % (number, part.encode() if isinstance(part, str) else part)
    table = "".join(f"{place:010} 00000 n \n" for place in places)
    count = len(parts) + 1
    end = f"trailer<</Size {count}/Root 1 0 R>>\nstartxref\n{len(data)}\n%%EOF"
    return data + f"xref\n0 {count}\n0000000000 65535 f \n{table}{end}".encode()
