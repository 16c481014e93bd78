"""Write random copies of each font in a folder, as web sites make them: strays.py FOLDER OUT SEED COUNT."""
import logging
import pathlib
import random
import sys

from fontTools import subset
from fontTools.ttLib import TTFont

logging.getLogger("fontTools").setLevel(logging.ERROR)
folder, out, seed, count = sys.argv[1:]
random.seed(seed)
CURVED = [ord(c) for c in "abcdegsCGOQS02356689"]

for path in sorted(pathlib.Path(folder).iterdir()):
    for number in range(int(count)):
        font = TTFont(path)
        codes = sorted(font.getBestCmap())
        cutter = subset.Subsetter(subset.Options(hinting=random.random() < 0.5, retain_gids=random.random() < 0.3))
        cutter.populate(unicodes=random.sample(codes, random.choice([0, 8, 40, 150])) + random.sample(CURVED, 4))
        cutter.subset(font)
        for record in font["name"].names:
            record.string = random.choice(["webfont", "Go", "Go Bold", "."])
        font.flavor = random.choice([None, "woff", "woff2"])
        font.save(f"{out}/{path.stem}-{number}.{font.flavor or 'ttf'}")
