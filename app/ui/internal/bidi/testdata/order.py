"""Prints, as JSON, each line of a file in the order in which FriBidi shows it.

Usage: order.py FILE
"""
import ctypes
import json
import sys

LEFT_TO_RIGHT = 0x110
RIGHT_TO_LEFT = 0x111

fribidi = ctypes.CDLL("libfribidi.so.0")


def seen(line, direction):
    characters = (ctypes.c_uint32 * len(line))(*map(ord, line))
    places = (ctypes.c_int * len(line))()
    base = ctypes.c_uint32(direction)
    fribidi.fribidi_log2vis(characters, len(line), ctypes.byref(base), None, None, places, None)
    return "".join(line[place] for place in places)


with open(sys.argv[1], encoding="utf-8") as file:
    lines = file.read().split("\n")
print(json.dumps([{"LeftToRight": seen(line, LEFT_TO_RIGHT), "RightToLeft": seen(line, RIGHT_TO_LEFT)} for line in lines]))
