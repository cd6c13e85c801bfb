"""Builds the variable fonts beside this file with fontTools: python3 tests/data/variable/build.py"""

from pathlib import Path

from fontTools import varLib
from fontTools.designspaceLib import AxisLabelDescriptor, DesignSpaceDocument
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from fontTools.varLib.instancer import instantiateVariableFont
from fontTools.varLib.stat import buildVFStatTable

FOLDER = Path(__file__).parent
NAMES = [".notdef", "space", "o", "l", "l.bold", "c", "acutecomb", "oacute", "nested", "degree"]
CHARACTERS = {0x20: "space", 0x6F: "o", 0x6C: "l", 0x63: "c", 0x301: "acutecomb", 0xF3: "oacute", 0xB0: "degree"}
# Weight and width, then the stem and the body that they give. None is linear in the others.
MASTERS = [(400, 100, 81, 520), (100, 100, 23, 489), (600, 100, 117, 541), (900, 100, 186, 607),
           (400, 75, 74, 395), (900, 75, 151, 468)]


def ring(pen, is_cubic, x, y, half_width, half_height, turn):
    """An oval of four quarters, each with two controls."""
    reach = 0.56 if is_cubic else 0.42

    def at(z):
        return round(x + half_width * z.real), round(y + half_height * z.imag)

    pen.moveTo(at(1 + 0j))
    for start in (turn**quarter for quarter in range(4)):
        end = start * turn
        (pen.curveTo if is_cubic else pen.qCurveTo)(at(start + reach * end), at(end + reach * start), at(end))
    pen.closePath()


def draw(pen, name, is_cubic, stem, body):
    turn = 1j if is_cubic else -1j

    def polygon(*points):
        points = points[::-1] if is_cubic else points
        pen.moveTo(points[0])
        for point in points[1:]:
            pen.lineTo(point)
        pen.closePath()

    if name == "nested" and not is_cubic:
        pen.addComponent("l", (1, 0, 0, 1, 0, 0))
        pen.addComponent("oacute", (1, 0, 0, 1, stem + 70, -stem // 5))
    elif name in ("oacute", "degree") and not is_cubic:
        scale = 1 if name == "oacute" else 0.5
        pen.addComponent("o", (scale, 0, 0, scale, 0, 0 if scale == 1 else 400 + stem // 3))
        if name == "oacute":
            pen.addComponent("acutecomb", (1, 0, 0, 1, body // 2, stem // 7))
    elif name in ("o", "c", "oacute", "degree"):
        half = body / 2 - (40 if name == "o" else 55)
        ring(pen, is_cubic, body / 2, 255, half, 267, turn)
        ring(pen, is_cubic, body / 2, 255, half - 0.9 * stem, 267 - 0.7 * stem, -turn)
    elif name.startswith("l"):
        polygon((60, 0), (60, 700 if name == "l" else 740), (60 + stem, 710), (60 + stem, 0))
    elif name == "acutecomb":
        polygon((-20, 580), (50, 720), (50 + stem, 720), (stem // 2, 580))


def master(is_cubic, stem, body):
    advances = {name: 120 + stem if name.startswith("l") else body for name in NAMES} | {"acutecomb": 0}
    builder = FontBuilder(1000, isTTF=not is_cubic)
    builder.setupGlyphOrder(NAMES)
    builder.setupCharacterMap(CHARACTERS)
    glyphs = {}
    for name in NAMES:
        pen = T2CharStringPen(advances[name], None) if is_cubic else TTGlyphPen(glyphs)
        draw(pen, name, is_cubic, stem, body)
        glyphs[name] = pen.getCharString(optimize=False) if is_cubic else pen.glyph()
    if is_cubic:
        builder.setupCFF("Varied", {}, glyphs, {})
    else:
        builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics({name: (advances[name], getattr(glyphs[name], "xMin", 0)) for name in NAMES})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Varied", "styleName": "Regular"}, mac=False)
    builder.setupOS2(sxHeight=450 + stem // 4 + body // 10, usWinAscent=800, usWinDescent=200, fsType=0)
    builder.setupPost()
    builder.addOpenTypeFeatures(f"""
        markClass acutecomb <anchor {stem // 3} 540> @top;
        feature kern {{ pos l o {-stem * body // 2000}; pos [o c] [l l.bold] {-body // 20}; }} kern;
        feature mark {{ pos base c <anchor {body // 2} {520 + stem // 5}> mark @top; }} mark;""")
    builder.updateHead(created=3850070400, modified=3850070400)
    return builder.font


def variable(is_cubic):
    space = DesignSpaceDocument()
    weight = space.addAxisDescriptor(name="Weight", tag="wght", minimum=100, default=400, maximum=900,
                                     map=[(100, 100), (400, 400), (700, 650), (900, 900)])
    width = space.addAxisDescriptor(name="Width", tag="wdth", minimum=75, default=100, maximum=100)
    for axis, labels in [(weight, {"Regular": 400, "Bold": 700}), (width, {"Narrow": 75, "Normal": 100})]:
        axis.axisLabels = [AxisLabelDescriptor(name=n, userValue=v) for n, v in labels.items()]
    for wght, wdth, stem, body in MASTERS:
        space.addSourceDescriptor(font=master(is_cubic, stem, body), location={"Weight": wght, "Width": wdth})
    for name, wght, wdth in [("Regular", 400, 100), ("Bold", 650, 100), ("Narrow Bold", 650, 75)]:
        space.addInstanceDescriptor(styleName=name, location={"Weight": wght, "Width": wdth})
    conditions = [{"name": "Weight", "minimum": 620, "maximum": 900}, {"name": "Width", "minimum": 80, "maximum": 100}]
    space.addRuleDescriptor(conditionSets=[conditions], subs=[("l", "l.bold")])
    font = varLib.build(space)[0]
    buildVFStatTable(font, space, "VF")
    return font


def save(font, name):
    font["head"].modified = font["head"].created
    font.recalcTimestamp = False
    font.save(FOLDER / name)


save(variable(False), "varied.ttf")
save(variable(True), "varied.otf")
save(instantiateVariableFont(TTFont(FOLDER / "varied.ttf"), {"wdth": 85}), "varied-wdth85.ttf")
