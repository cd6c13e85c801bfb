"""Builds samples/sample.ttf from glyphs.toml and features.fea.

    pip install 'fonttools[pathops]'
    python3 samples/font/build.py

Points and directions are complex numbers.
"""

import cmath
import math
import tomllib
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import pathops
from fontTools.agl import UV2AGL
from fontTools.fontBuilder import FontBuilder
from fontTools.misc.timeTools import timestampFromString
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib.tables._g_l_y_f import Glyph

FOLDER = Path(__file__).parent
EM, ASCENT, DESCENT, X_HEIGHT, CAP_HEIGHT = 1000, 960, 260, 516, 706
# The pen's half axes. Level strokes are thinner, so that they look as heavy as upright ones.
PEN_X, PEN_Y = 42, 38
# The pen's scale at a thinned node, and for a dot.
THIN, DOT = 0.72, 1.32
# A fixed date, so that the same source gives the same bytes.
DATE = timestampFromString("Thu Jan  1 00:00:00 2026")
HEADINGS = {"r": 0, "u": 90, "l": 180, "d": 270}


@dataclass(frozen=True)
class Node:
    """A point of a centre line."""

    point: complex
    heading: complex | None
    scale: float
    is_buried: bool


# A point of an outline, and the direction in which the outline passes it.
Knot = tuple[complex, complex]


def parse_node(text: str) -> Node:
    x, y, *rest = text.rstrip("*|").split(",")
    degrees = [float(HEADINGS.get(word, word)) for word in rest]
    heading = cmath.rect(1, math.radians(degrees[0])) if degrees else None
    scale = THIN if text.endswith("*") else 1
    return Node(complex(float(x), float(y)), heading, scale, text[-1] in "*|")


def turn(before: complex, after: complex) -> float:
    """The angle from one direction to another, anticlockwise."""
    return cmath.phase(after / before)


def beside(node: Node, heading: complex) -> Knot:
    """Where the pen's right edge is when it passes `node` along `heading`."""
    x, y = PEN_X * heading.imag, -PEN_Y * heading.real
    offset = complex(PEN_X * x, PEN_Y * y) / math.hypot(x, y)
    return node.point + node.scale * offset, heading


def around(node: Node, heading: complex, angle: float) -> list[Knot]:
    """The pen's extreme points that the outline passes in turning left by `angle`."""
    axes = sorted((turn(heading, axis) % math.tau, index) for index, axis in enumerate((1, 1j, -1, -1j)))
    return [beside(node, 1j**index) for passed, index in axes if 0.05 < passed < angle - 0.05]


def headings(start: Node, end: Node) -> tuple[complex, complex]:
    """The directions in which an edge leaves and arrives."""
    if start.heading and end.heading and start.heading != end.heading:
        return start.heading, end.heading
    chord = (end.point - start.point) / abs(end.point - start.point)
    return chord, chord


def right_side(nodes: list[Node], is_closed: bool) -> list[Knot]:
    """The right edge of a stroke, with its round joins and the cap at its far end."""
    edges = [(start, end, *headings(start, end)) for start, end in pairwise(nodes)]
    knots = [beside(nodes[0], edges[0][2])]
    following = [edge[2] for edge in edges[1:]] + ([edges[0][2]] if is_closed else [])
    for (_, node, _, arriving), leaving in zip(edges, following):
        angle = turn(arriving, leaving)
        if abs(angle) < 0.05:
            knots.append(beside(node, leaving if node.heading is None else node.heading))
            continue
        # The inside of a corner detours through the centre, and the union removes the detour.
        join = around(node, arriving, angle) if angle > 0 else [(node.point, 0j)]
        knots += [beside(node, arriving), *join, beside(node, leaving)]
    if is_closed:
        return knots[1:]
    last, arriving = nodes[-1], edges[-1][3]
    cap = [(last.point, 0j)] if last.is_buried else around(last, arriving, math.pi)
    return [*knots, beside(last, arriving), *cap]


def contours(stroke: str) -> list[list[Knot]]:
    words = stroke.split()
    is_closed = words[-1] == "close"
    nodes = [parse_node(words[0] if word == "close" else word) for word in words]
    if len(nodes) == 1:
        return [[(nodes[0].point + DOT * PEN_X * 1j**k, 1j ** (k + 1)) for k in range(4)]]
    back = [Node(n.point, n.heading and -n.heading, n.scale, n.is_buried) for n in reversed(nodes)]
    sides = [right_side(nodes, is_closed), right_side(back, is_closed)]
    return sides if is_closed else [sides[0] + sides[1]]


def draw_edge(path: pathops.Path, start: Knot, end: Knot) -> None:
    """A straight line, or one cubic that would be an arc if its two tangents were equally long."""
    (a, leaving), (b, arriving) = start, end
    angle = turn(leaving, arriving) if leaving and arriving else 0
    if abs(angle) < 0.05:
        path.lineTo(b.real, b.imag)
        return
    apex = a + leaving * ((b - a) / arriving).imag / (leaving / arriving).imag
    reach = 4 / 3 * math.tan(angle / 4) / math.tan(angle / 2)
    first, second = a + reach * (apex - a), b + reach * (apex - b)
    path.cubicTo(first.real, first.imag, second.real, second.imag, b.real, b.imag)


def expand(strokes: list[str]) -> pathops.Path:
    """The area that the pen covers, without overlaps."""
    ink = pathops.Path()
    for stroke in strokes:
        path = pathops.Path()
        for knots in contours(stroke):
            path.moveTo(knots[-1][0].real, knots[-1][0].imag)
            for start, end in pairwise([knots[-1], *knots]):
                draw_edge(path, start, end)
            path.close()
        ink = pathops.op(ink, path, pathops.PathOp.UNION, clockwise=True)
    return ink


def simple_glyph(left: int, right: int, *strokes: str) -> tuple[Glyph, int]:
    """A glyph and its advance."""
    ink, pen = expand(list(strokes)), TTGlyphPen(None)
    low, _, high, _ = ink.bounds
    ink.draw(TransformPen(Cu2QuPen(pen, max_err=0.5), (1, 0, 0, 1, left - low, PEN_Y)))
    return pen.glyph(), round(left + high - low + right)


def glyph_name(key: str) -> str:
    return UV2AGL[ord(key)] if len(key) == 1 else key


def main() -> None:
    source = tomllib.loads((FOLDER / "glyphs.toml").read_text(encoding="utf-8"))
    glyphs: dict[str, Glyph] = {}
    advances: dict[str, int] = {}
    for key, drawing in source["glyphs"].items():
        glyphs[glyph_name(key)], advances[glyph_name(key)] = simple_glyph(*drawing)
    for key, parts in source["composites"].items():
        base, mark = map(glyph_name, parts)
        rise = CAP_HEIGHT - X_HEIGHT if key.isupper() else 0
        pen = TTGlyphPen(glyphs)
        pen.addComponent(base, (1, 0, 0, 1, 0, 0))
        pen.addComponent(mark, (1, 0, 0, 1, (advances[base] - advances[mark]) // 2, rise))
        glyphs[glyph_name(key)], advances[glyph_name(key)] = pen.glyph(), advances[base]

    builder = FontBuilder(EM)
    builder.setupGlyphOrder(list(glyphs))
    keys = [*source["glyphs"], *source["composites"]]
    builder.setupCharacterMap({ord(key): glyph_name(key) for key in keys if len(key) == 1})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics({name: (advances[name], glyphs[name].xMin) for name in glyphs})
    builder.setupHorizontalHeader(ascent=ASCENT, descent=-DESCENT)
    builder.setupNameTable(
        {
            "familyName": "Tautline Sample",
            "styleName": "Regular",
            "uniqueFontIdentifier": "TautlineSample-Regular",
            "fullName": "Tautline Sample",
            "psName": "TautlineSample-Regular",
            "version": "Version 1.000",
            "licenseDescription": "MIT OR Apache-2.0",
        },
        mac=False,
    )
    builder.setupOS2(
        sTypoAscender=ASCENT,
        sTypoDescender=-DESCENT,
        usWinAscent=ASCENT,
        usWinDescent=DESCENT,
        sxHeight=X_HEIGHT,
        sCapHeight=CAP_HEIGHT,
        fsType=0,
        fsSelection=0x40,
    )
    builder.setupPost()
    builder.addOpenTypeFeatures((FOLDER / "features.fea").read_text(encoding="utf-8"))
    builder.updateHead(created=DATE, modified=DATE)
    builder.font.recalcTimestamp = False
    builder.save(FOLDER.parent / "sample.ttf")


if __name__ == "__main__":
    main()
