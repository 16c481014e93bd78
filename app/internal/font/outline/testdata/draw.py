"""Prints, as JSON, the contours that fontTools draws for each glyph of a font.

Usage: draw.py FONT [VALUE]...   with a value for each axis, or none
A contour is a list of segments, and a segment a list of coordinates.
"""
import json
import sys

from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont


class Pen(BasePen):
    def __init__(self, glyphs):
        super().__init__(glyphs)
        self.contours = []

    def _moveTo(self, point):
        self.contours.append([point])

    def _lineTo(self, point):
        self.contours[-1].append(point)

    def _curveToOne(self, a, b, c):
        self.contours[-1].append(a + b + c)


font = TTFont(sys.argv[1])
location = {axis.axisTag: float(value) for axis, value in zip(font["fvar"].axes, sys.argv[2:])}
glyphs = font.getGlyphSet(location=location)
drawn = []
for name in font.getGlyphOrder():
    pen = Pen(glyphs)
    glyphs[name].draw(pen)
    drawn.append(pen.contours)
print(json.dumps(drawn))
