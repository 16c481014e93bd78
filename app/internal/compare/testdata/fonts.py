"""Write small fonts into a folder with fontTools. Each but the first of a kind has one change."""
import sys

from fontTools import subset
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.misc.psCharStrings import T2CharString
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection, TTFont, newTable
from fontTools.ttLib.tables import _k_e_r_n, otTables
from fontTools.ttLib.sfnt import WOFFFlavorData
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable
from fontTools.ttLib.tables.DefaultTable import DefaultTable
from fontTools.ttLib.tables.TupleVariation import TupleVariation
from fontTools.varLib import builder as variations, instancer

ORDER = [".notdef", "a", "b", "acute", "aacute", "a.alt"]
CHARACTERS = {0x61: "a", 0x62: "b", 0xE1: "aacute"}
BOLD = {"wght": (0, 1, 1)}
WIDE = {"wdth": (0, 1, 1)}


def box(left, bottom, right, top):
    return [(left, bottom), (left, top), (right, top), (right, bottom)]


SHAPES = {
    ".notdef": [],
    "a": [box(50, 0, 400, 500)],
    "b": [box(50, 0, 150, 700), box(100, 0, 450, 100)],
    "acute": [box(200, 550, 260, 700)],
    "a.alt": [box(50, 0, 380, 480)],
}


def draw(pen, contours):
    for contour in contours:
        pen.moveTo(contour[0])
        for point in contour[1:]:
            pen.lineTo(point)
        pen.closePath()


def start(is_ttf, order=ORDER, characters=CHARACTERS, em=1000):
    font = FontBuilder(em, isTTF=is_ttf)
    font.setupGlyphOrder(order)
    font.setupCharacterMap(characters)
    font.setupNameTable({"familyName": "Acme", "styleName": "Regular", "version": "Version 1.000", "licenseDescription": "Free"})
    return font


def finish(font, metrics):
    font.setupHorizontalMetrics(metrics)
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupOS2(fsType=0)
    font.setupPost()
    return font


def truetype(shapes=SHAPES, order=ORDER, characters=CHARACTERS, decomposed=False, scale=1):
    glyphs = {}
    shapes = {name: [[(x * scale, y * scale) for x, y in contour] for contour in contours] for name, contours in shapes.items()}
    for name in order:
        pen = TTGlyphPen(shapes)
        if name != "aacute":
            draw(pen, shapes[name])
        elif decomposed:
            draw(pen, shapes["a"] + shapes["acute"])
        else:
            pen.addComponent("a", (1, 0, 0, 1, 0, 0))
            pen.addComponent("acute", (1, 0, 0, 1, 0, 0))
        glyphs[name] = pen.glyph()
    font = start(True, order, characters, 1000 * scale)
    font.setupGlyf(glyphs)
    return finish(font, {name: (500 * scale, font.font["glyf"][name].xMin) for name in order})


def cff(shapes=SHAPES, seac=False):
    charstrings = {}
    for name in ORDER:
        pen = T2CharStringPen(500, None)
        contours = shapes["a"] + shapes["acute"] if name == "aacute" else shapes[name]
        draw(pen, [contour[::-1] for contour in contours])
        charstrings[name] = pen.getCharString()
    if seac:
        charstrings["aacute"] = T2CharString(program=[500, 0, 0, 97, 194, "endchar"])
    font = start(False)
    font.setupCFF("Acme", {}, charstrings, {})
    return finish(font, {name: (500, 50) for name in ORDER})


def add_axes(font, tags=("wght",)):
    font.setupFvar([(tag, 400, 400, 900, tag) for tag in tags], [{"location": {tag: 900 for tag in tags}, "stylename": "Black"}])


def variable(acute=10, widths=None, wide=False, scale=1, inferred=False):
    font = truetype(scale=scale)
    add_axes(font, ("wdth", "wght") if wide else ("wght",))
    deltas = {name: [] for name in ORDER}
    deltas["acute"] = [TupleVariation(BOLD, [(0, 0), (0, acute * scale), (0, acute * scale), (0, 0)] + [(0, 0)] * 4)]
    if inferred:
        deltas["acute"][0].coordinates[1:4:2] = None, None
    if wide:
        deltas["a"] = [TupleVariation(WIDE, [(0, 0), (0, 0), (90, 0), (90, 0)] + [(0, 0)] * 4)]
    font.setupGvar(deltas)
    if widths:
        font.font["HVAR"] = newTable("HVAR")
        table = font.font["HVAR"].table = otTables.HVAR()
        table.Version = 0x10000
        table.AdvWidthMap = table.LsbMap = table.RsbMap = None
        rows = variations.buildVarData([0], [[widths.get(name, 0)] for name in ORDER], optimize=False)
        table.VarStore = variations.buildVarStore(variations.buildVarRegionList([BOLD], ["wght"]), [rows])
    return font


def cff2(delta):
    def rectangle(growth):
        return T2CharString(program=[50, 0, "rmoveto", 300, growth, 1, "blend", 500, -300, "hlineto"])

    font = start(False)
    add_axes(font)
    font.setupCFF2({name: rectangle(delta if name == "b" else 20) for name in ORDER}, regions=[BOLD])
    return finish(font, {name: (500, 50) for name in ORDER})


def layered(shapes=SHAPES, order=ORDER, red=1):
    font = truetype(shapes, order)
    font.setupCOLR({"b": [("a.alt", 0), ("a", 1)]}, version=0)
    font.setupCPAL([[(red, 0, 0, 1), (0, 0, 1, 1)]])
    return font


def painted(shapes=SHAPES, order=ORDER, angle=30):
    stops = {"ColorStop": [(0, 0), (1, 1)]}
    gradient = {"Format": 4, "ColorLine": stops, "x0": 0, "y0": 0, "x1": 9, "y1": 9, "x2": 0, "y2": 9}
    turned = {"Format": 24, "angle": angle, "Paint": {"Format": 10, "Glyph": "a.alt", "Paint": gradient}}
    solid = {"Format": 10, "Glyph": "a", "Paint": {"Format": 2, "PaletteIndex": 1, "Alpha": 1}}
    font = truetype(shapes, order)
    font.setupCOLR({"b": (1, [turned, solid])}, version=1)
    font.setupCPAL([[(1, 0, 0, 1), (0, 0, 1, 1)]])
    return font


def svg(fill, order=ORDER, shared=False):
    font = truetype(order=order)
    glyph = order.index("b")
    font.font["SVG "] = newTable("SVG ")
    font.font["SVG "].docList = [(f'<svg><rect id="glyph{glyph}" fill="{fill}"/></svg>', glyph, glyph + shared)]
    return font


def edited(font, edit):
    edit(font.font)
    return font


def unnamed(font):
    font.setupPost(keepGlyphNames=False)
    return font


def relicense(font):
    font["name"].setName("One seat", 13, 3, 1, 0x409)
    font["name"].setName("One seat", 13, 1, 0, 0)
    font["OS/2"].fsType = 2


def bump(font):
    font["name"].setName("Version 1.100", 5, 3, 1, 0x409)
    font["head"].fontRevision = 1.1


def restyle(style):
    return lambda font: font["name"].setName(style, 2, 3, 1, 0x409)


def features(text):
    return lambda font: addOpenTypeFeaturesFromString(font, text)


def old_kerning(font):
    font["kern"] = newTable("kern")
    font["kern"].version = 0
    pairs = _k_e_r_n.KernTable_format_0()
    pairs.coverage, pairs.kernTable = 1, {("a", "b"): -41, ("b", "a"): -10}
    font["kern"].kernTables = [pairs]


def varying_kerning(black):
    return features("feature kern { pos a b (wght=400:-40 wght=900:%d); } kern;" % black)


def sequence(glyph):
    def edit(font):
        table = CmapSubtable.newSubtable(14)
        table.platformID, table.platEncID, table.language, table.cmap = 0, 5, 0, {}
        table.uvsDict = {0xFE00: [(0x61, glyph)]}
        font["cmap"].tables.append(table)
    return edit


def cut(**location):
    def edit(font):
        instancer.instantiateVariableFont(font, location, inplace=True, overlap=instancer.OverlapMode.KEEP_AND_DONT_SET_FLAGS)
    return edit


def only(characters):
    def edit(font):
        cutter = subset.Subsetter()
        cutter.populate(text=characters)
        cutter.subset(font)
    return edit


def raw(tag, data):
    def edit(font):
        font[tag] = DefaultTable(tag)
        font[tag].data = data
    return edit


def deepen(font):
    """Give the Black a usWinDescent of 70."""
    font["MVAR"] = newTable("MVAR")
    table = font["MVAR"].table = otTables.MVAR()
    record = otTables.MetricsValueRecord()
    record.ValueTag, record.VarIdx = "hcld", 0
    table.Version, table.Reserved, table.ValueRecordSize, table.ValueRecord = 0x10000, 0, 8, [record]
    rows = variations.buildVarData([0], [[70]], optimize=False)
    table.VarStore = variations.buildVarStore(variations.buildVarRegionList([BOLD], ["wght"]), [rows])


def flag_overlap(font):
    font["glyf"]["b"].flags[0] |= 0x40


def slant(font):
    font["CFF "].cff.topDictIndex[0].FontMatrix = [0.001, 0, 0.0003, 0.001, 0, 0]


def licensed(font):
    font.flavorData = WOFFFlavorData()
    font.flavorData.metaData = b"<metadata><licensee name='Acme'/></metadata>"


RING = [box(50, 0, 400, 500), box(150, 100, 300, 400)[::-1]]
SHUFFLED = [".notdef"] + ORDER[:0:-1]
TALL_ACUTE = {**SHAPES, "acute": [box(200, 550, 260, 720)]}
TALL_ALTERNATE = {**SHAPES, "a.alt": [box(50, 0, 380, 490)]}
MERGED = {**SHAPES, "b": [[(50, 0), (50, 700), (150, 700), (150, 100), (450, 100), (450, 0)]]}

fonts = {
    "plain.ttf": truetype(),
    "plain.woff": truetype(),
    "plain.woff2": truetype(),
    "shuffled.ttf": truetype(order=SHUFFLED),
    "unnamed.ttf": unnamed(truetype()),
    "unnamed-shuffled.ttf": unnamed(truetype(order=SHUFFLED)),
    "unnamed-alternate.ttf": unnamed(truetype(TALL_ALTERNATE)),
    "unnamed-longer.ttf": unnamed(truetype({**TALL_ALTERNATE, "c": []}, ORDER[:1] + ["c"] + ORDER[1:], {**CHARACTERS, 0x63: "c"})),
    "decomposed.ttf": truetype(decomposed=True),
    "acute.ttf": truetype(TALL_ACUTE),
    "acute.woff2": truetype(TALL_ACUTE),
    "bumped.ttf": edited(truetype(TALL_ACUTE), bump),
    "alternate.ttf": truetype(TALL_ALTERNATE),
    "remapped.ttf": truetype(characters={0x61: "a.alt", 0xE1: "aacute", 0x1F600: "b"}),
    "wider.ttf": edited(truetype(), lambda font: font["hmtx"].metrics.update(b=(510, 50))),
    "bearing.ttf": edited(truetype(), lambda font: font["hmtx"].metrics.update(b=(500, 60))),
    "relicensed.ttf": edited(truetype(), relicense),
    "bold.ttf": edited(truetype(), restyle("Bold")),
    "light.ttf": edited(truetype(), restyle("Light")),
    "shifted.ttf": truetype({**SHAPES, "b": [box(70, 0, 170, 700), box(120, 0, 470, 100)]}),
    "merged.ttf": truetype(MERGED),
    "split.ttf": truetype({**SHAPES, "a": [box(50, 0, 400, 500) + [(200, 0)]]}),
    "deeper.ttf": truetype({**SHAPES, "b": [box(50, 0, 150, 700), box(80, 0, 450, 100)]}),
    "holed.ttf": truetype({**SHAPES, "b": [box(50, 0, 150, 700), box(100, 0, 450, 100)[::-1]]}),
    "turned.ttf": truetype({**SHAPES, "acute": [box(200, 550, 260, 700)[::-1]]}),
    "ring.ttf": truetype({**SHAPES, "a": RING}),
    "filled.ttf": truetype({**SHAPES, "a": [RING[0], RING[1][::-1]]}),
    "hinted.ttf": edited(truetype(), lambda font: font["glyf"]["b"].program.fromBytecode(b"\xb0\x00\x2f")),
    "flagged.ttf": edited(truetype(), flag_overlap),
    "licensed.woff": edited(truetype(), licensed),
    "bitmaps.ttf": edited(truetype(), raw("EBDT", b"\0\2\0\0pixels")),
    "slanted.otf": edited(cff(), slant),
    "taller.ttf": edited(truetype(), lambda font: setattr(font["hhea"], "lineGap", 90)),
    "only-aacute.ttf": edited(truetype(), only("á")),
    "only-a.woff2": edited(truetype(), only("a")),
    "only-ab.woff2": edited(truetype(), only("ab")),
    "only-b.woff2": edited(truetype(), only("b")),
    "sequence.ttf": edited(truetype(), sequence("a.alt")),
    "sequence-usual.ttf": edited(truetype(), sequence(None)),
    "kerned.ttf": edited(truetype(), features("feature kern { pos a b -40; pos b a -10; } kern;")),
    "kerned-tight.ttf": edited(truetype(), features("feature kern { pos a b -200; pos b a -11; } kern;")),
    "kerned-second.ttf": edited(truetype(), features("feature kern { pos a 0 b <-40 0 -40 0>; pos b a -10; } kern;")),
    "kerned-old.ttf": edited(truetype(), old_kerning),
    "kerned-ligature.ttf": edited(truetype(order=SHUFFLED), features(
        "feature kern { pos a b -40; pos b a -10; } kern; feature liga { sub a b by a.alt; } liga;")),
    "variable-kerned.ttf": edited(variable(), varying_kerning(-60)),
    "variable-kerned-black.ttf": edited(variable(), varying_kerning(-61)),
    "variable-deep.ttf": edited(variable(), deepen),
    "black-deep.ttf": edited(edited(variable(), deepen), cut(wght=900)),
    "variable-tall.ttf": variable(acute=100),
    "variable-short.ttf": edited(variable(acute=100), cut(wght=(400, 650))),
    "black.ttf": edited(variable(acute=100), cut(wght=900)),
    "weight-650.ttf": edited(variable(acute=100), cut(wght=650)),
    "variable-renumbered.ttf": edited(variable(acute=100), lambda font: setattr(font["fvar"].axes[0], "maxValue", 700)),
    "doubled.ttf": truetype(scale=2),
    "plain.otf": cff(),
    "seac.otf": cff(seac=True),
    "merged.otf": cff(MERGED),
    "acute.otf": cff(TALL_ACUTE),
    "variable.ttf": variable(),
    "variable-acute.ttf": variable(acute=11),
    "variable-inferred.ttf": variable(inferred=True),
    "variable-wide.ttf": variable(wide=True),
    "variable-doubled.ttf": variable(scale=2),
    "variable-doubled-acute.ttf": variable(acute=40, scale=2),
    "hvar.ttf": variable(widths={"a": 30, "b": 40}),
    "hvar-b.ttf": variable(widths={"a": 30, "b": 41}),
    "cff2.otf": cff2(20),
    "cff2-b.otf": cff2(21),
    "layered.ttf": layered(),
    "layered-shuffled.ttf": layered(order=SHUFFLED),
    "layered-alternate.ttf": layered(TALL_ALTERNATE),
    "layered-darker.ttf": layered(red=0.5),
    "painted.ttf": painted(),
    "painted-shuffled.ttf": painted(order=SHUFFLED),
    "painted-alternate.ttf": painted(TALL_ALTERNATE),
    "painted-turned.ttf": painted(angle=31),
    "svg.ttf": svg("red"),
    "svg-shuffled.ttf": svg("red", SHUFFLED),
    "svg-blue.ttf": svg("blue"),
    "svg-shared.ttf": svg("red", shared=True),
    "svg-shared-blue.ttf": svg("blue", shared=True),
}
folder = sys.argv[1]
for name, font in fonts.items():
    extension = name.rpartition(".")[2]
    font.font.flavor = extension if extension.startswith("woff") else None
    font.save(f"{folder}/{name}")
for name, members in {"old.ttc": ["plain", "bold"], "new.ttc": ["light", "acute"], "swapped.ttc": ["bold", "plain"]}.items():
    collection = TTCollection()
    collection.fonts = [TTFont(f"{folder}/{member}.ttf") for member in members]
    collection.save(f"{folder}/{name}")
