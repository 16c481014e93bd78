"""Write copies of a variable font that draw what it draws at a weight: copies.py FONT WEIGHT FOLDER."""
import random
import sys

from fontTools import subset
from fontTools.ttLib import TTFont
from fontTools.ttLib.scaleUpem import scale_upem
from fontTools.ttLib.tables._g_l_y_f import Glyph, GlyphCoordinates
from fontTools.ttLib.tables.ttProgram import Program
from fontTools.varLib import instancer

path, weight, folder = sys.argv[1:]
font = TTFont(path)
cutter = subset.Subsetter(subset.Options(layout_features=[], hinting=False))
cutter.populate(unicodes=range(0x20, 0x250))
cutter.subset(font)
location = {axis.axisTag: axis.defaultValue for axis in font["fvar"].axes} | {"wght": float(weight)}
instancer.instantiateVariableFont(font, location).save(f"{folder}/instance.ttf")

font = TTFont(f"{folder}/instance.ttf")
scale_upem(font, font["head"].unitsPerEm * 2 + 48)
font.save(f"{folder}/scaled.ttf")

random.seed(1)
font = TTFont(f"{folder}/instance.ttf")
rewritten = {}
for name in font.getGlyphOrder():
    coordinates, ends, flags = font["glyf"][name].getCoordinates(font["glyf"])
    points = list(zip(coordinates, flags))
    contours = [points[start + 1:end + 1] for start, end in zip([-1] + ends, ends)]
    random.shuffle(contours)
    glyph, points = Glyph(), []
    glyph.numberOfContours, glyph.endPtsOfContours, glyph.program = len(contours), [], Program()
    glyph.program.fromBytecode(b"")
    for contour in contours:
        start = random.randrange(len(contour))
        points += reversed(contour[start:] + contour[:start])
        glyph.endPtsOfContours.append(len(points) - 1)
    glyph.coordinates = GlyphCoordinates([place for place, _ in points])
    glyph.flags = bytearray(flag & 1 for _, flag in points)
    rewritten[name] = glyph
for name, glyph in rewritten.items():
    font["glyf"][name] = glyph
font.flavor = "woff2"
font.save(f"{folder}/rewritten.woff2")
