"""rewrites.py FONT FOLDER COUNT: for each seed, write a font made of FONT's letters, the same drawings
stored another way, and that with one point moved. Print the characters that the point shows in."""
import copy
import random
import sys

from fontTools.fontBuilder import FontBuilder
from fontTools.ttLib import TTFont
from fontTools.ttLib.tables import ttProgram
from fontTools.ttLib.tables._g_l_y_f import Glyph, GlyphComponent, GlyphCoordinates
from fontTools.ttLib.tables.TupleVariation import TupleVariation

SOURCE = TTFont(sys.argv[1])
PEAKS = [(-1, -1, 0), (0, 0.5, 1), (0.5, 1, 1)]


def masters(chance, x, y):
    """A point or an offset is where it lies, and then how far it moves in each other master."""
    return [(x, y)] + [(chance.randint(-4, 4), chance.randint(-4, 4)) for _ in PEAKS]


def letter(chance, character):
    glyph = SOURCE["glyf"][SOURCE.getBestCmap()[ord(character)]]
    points = [(flag & 1, masters(chance, x, y)) for (x, y), flag in zip(glyph.coordinates, glyph.flags)]
    starts = [0] + [end + 1 for end in glyph.endPtsOfContours]
    return [points[start:end] for start, end in zip(starts, starts[1:])]


def design(chance):
    """Return the simple glyphs' contours, and the components of the others, which nest."""
    simple = {character: letter(chance, character) for character in chance.sample("abdegijoqsxBOQRS", 8)}
    composite = {}
    for level, character in enumerate("1234"):
        parts = chance.sample(list(simple) + list(composite), 2)
        composite[character] = [(part, masters(chance, 0, 1900 * 2**level * i)) for i, part in enumerate(parts)]
    return simple, composite


def decomposed(name, simple, composite):
    if name in simple:
        return copy.deepcopy(simple[name])
    return [[(on, [(x + dx, y + dy) for (x, y), (dx, dy) in zip(point, offset)]) for on, point in contour]
            for part, offset in composite[name] for contour in decomposed(part, simple, composite)]


def rewritten(chance, simple, composite):
    simple, composite = copy.deepcopy((simple, composite))
    for name in list(composite):
        chance.shuffle(composite[name])
        if chance.random() < 0.4:
            simple[name] = decomposed(name, simple, composite)
            del composite[name]
    for contours in simple.values():
        chance.shuffle(contours)
        for contour in contours:
            start = chance.randrange(len(contour))
            contour[:] = (contour[start:] + contour[:start])[::chance.direction]
    return simple, composite


def save(path, chance, simple, composite, variable):
    names = chance.sample(list(simple) + list(composite), len(simple) + len(composite))
    glyphs, values = {".notdef": Glyph()}, {".notdef": []}
    for name in names:
        glyph = glyphs[name] = Glyph()
        if name in simple:
            points = [point for contour in simple[name] for point in contour]
            values[name] = [point for _, point in points]
            glyph.numberOfContours = len(simple[name])
            glyph.endPtsOfContours = [sum(map(len, simple[name][:i + 1])) - 1 for i in range(len(simple[name]))]
            glyph.coordinates = GlyphCoordinates(point[0] for point in values[name])
            glyph.flags = bytearray(on for on, _ in points)
            glyph.program = ttProgram.Program()
            glyph.program.fromBytecode(chance.choice([b"", b"\xb0\x00\x2f"]))
            continue
        values[name] = [offset for _, offset in composite[name]]
        glyph.numberOfContours, glyph.components = -1, []
        for part, offset in composite[name]:
            component = GlyphComponent()
            component.glyphName, (component.x, component.y), component.flags = part, offset[0], 0
            glyph.components.append(component)
    font = FontBuilder(2048)
    font.setupGlyphOrder([".notdef"] + names)
    font.setupCharacterMap({ord(name): name for name in names})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics({name: (1200, glyph.xMin) for name, glyph in glyphs.items()})
    font.setupHorizontalHeader()
    font.setupNameTable({"familyName": "Acme", "styleName": "Regular"})
    font.setupPost()
    if variable:
        font.setupFvar([("wght", 100, 400, 930, "Weight")], [])
        font.setupGvar({name: [TupleVariation({"wght": peak}, [value[1 + i] for value in own] + [(0, 0)] * 4)
                               for i, peak in enumerate(PEAKS)] for name, own in values.items()})
    font.save(path)


def users(name, composite):
    inside = [user for user, parts in composite.items() if name in dict(parts)]
    return {name}.union(*(users(user, composite) for user in inside))


for seed in range(int(sys.argv[3])):
    chance, variable = random.Random(seed), seed % 2 == 1
    chance.direction = chance.choice([1, -1])
    drawn = design(chance)
    simple, composite = rewritten(chance, *drawn)
    save(f"{sys.argv[2]}/{seed}-drawn.ttf", chance, *drawn, variable)
    save(f"{sys.argv[2]}/{seed}-rewritten.ttf", chance, simple, composite, variable)
    name = chance.choice(list(simple))
    _, point = chance.choice(chance.choice(simple[name]))
    master = chance.randrange(len(point)) if variable else 0
    point[master] = tuple(value + chance.choice([-2, -1, 1, 2]) for value in point[master])
    save(f"{sys.argv[2]}/{seed}-moved.ttf", chance, simple, composite, variable)
    print("".join(sorted(users(name, composite))))
