"""Writes the tests' small fonts into a folder. Each glyph is a square of one em.

Usage: fonts.py FOLDER
"""
import sys
from pathlib import Path
from string import ascii_uppercase
from struct import pack
from zlib import compress, crc32

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import newTable
from fontTools.ttLib.tables.sbixGlyph import Glyph
from fontTools.ttLib.tables.sbixStrike import Strike

EM = 1000
RED, BLUE = 0, 1


def box(left, bottom, right, top):
    pen = TTGlyphPen(None)
    pen.moveTo((left, bottom))
    for point in (left, top), (right, top), (right, bottom):
        pen.lineTo(point)
    pen.closePath()
    return pen.glyph()


def font(**shapes):
    """Maps each shape whose name is one character."""
    square = box(0, 0, EM, EM)
    glyphs = {".notdef": square, "A": square, "square": square, "half": box(0, 0, EM // 2, EM), **shapes}
    builder = FontBuilder(EM)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({ord(name): name for name in glyphs if len(name) == 1})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics({name: (EM, glyph.xMin) for name, glyph in glyphs.items()})
    builder.setupHorizontalHeader(ascent=EM, descent=0)
    builder.setupNameTable({"familyName": "Squares"})
    builder.setupOS2()
    builder.setupPost(keepGlyphNames=False)
    return builder


def coloured(paint):
    builder = font()
    builder.setupCOLR({"A": paint})
    builder.setupCPAL([[(1, 0, 0, 1), (0, 0, 1, 1)]])
    return builder


def lettered():
    """Black capitals, and one coloured star."""
    builder = font(**{name: box(0, 0, EM // 2, EM // 2) for name in ascii_uppercase + "★"})
    builder.setupCOLR({"★": [("square", RED)]})
    builder.setupCPAL([[(1, 0, 0, 1)]])
    return builder


def solid(colour):
    return {"Format": 2, "PaletteIndex": colour, "Alpha": 1}


def inside(glyph, paint):
    return {"Format": 10, "Glyph": glyph, "Paint": paint}


def gradient(**fields):
    line = {"Extend": "pad", "ColorStop": [(0.4, RED), (0.6, BLUE)]}
    return coloured(inside("square", {"ColorLine": line, **fields}))


def composite(mode):
    source, backdrop = inside("half", solid(RED)), inside("square", solid(BLUE))
    return coloured({"Format": 32, "SourcePaint": source, "CompositeMode": mode, "BackdropPaint": backdrop})


def turned():
    blue_half = {"Format": 26, "Paint": inside("half", solid(BLUE)), "angle": 180, "centerX": 500, "centerY": 500}
    return coloured({"Format": 1, "Layers": [inside("square", solid(RED)), blue_half]})


def png():
    def chunk(kind, data):
        return pack(">I", len(data)) + kind + data + pack(">I", crc32(kind + data))

    row = b"\0" + b"\xff\0\0" * 10 + b"\0\0\xff" * 10
    header = pack(">IIBBBBB", 20, 20, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", compress(row * 20)) + chunk(b"IEND", b"")


def bitmap():
    builder = font()
    strike = Strike(ppem=20, resolution=72)
    strike.glyphs["A"] = Glyph(glyphName="A", graphicType="png ", imageData=png())
    builder.font["sbix"] = newTable("sbix")
    builder.font["sbix"].strikes = {20: strike}
    return builder


def svg():
    builder = font()
    builder.font["SVG "] = newTable("SVG ")
    builder.font["SVG "].docList = [['<svg xmlns="http://www.w3.org/2000/svg"><g id="glyph1"/></svg>', 1, 1]]
    return builder


# The colour fonts' "A" is red on the left and blue on the right.
fonts = {
    "layers": coloured([("square", BLUE), ("half", RED)]),
    "linear": gradient(Format=4, x0=0, y0=0, x1=EM, y1=0, x2=0, y2=EM),
    "radial": gradient(Format=6, x0=0, y0=500, r0=0, x1=0, y1=500, r1=EM),
    "sweep": gradient(Format=8, centerX=500, centerY=-500, startAngle=135, endAngle=45),
    "turned": turned(),
    "composite": composite("src_atop"),
    "bitmap": bitmap(),
    "lettered": lettered(),
    "svg": svg(),
    "hue": composite("hsl_hue"),
    "circular": coloured({"Format": 11, "Glyph": "A"}),
    "edgeless": coloured(solid(RED)),
    "outsize": font(B=box(-2 * EM, -3 * EM, 3 * EM, 2 * EM), C=box(0, EM, EM, 2 * EM)),
}
for name, builder in fonts.items():
    builder.save(Path(sys.argv[1], name))
