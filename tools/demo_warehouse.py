#!/usr/bin/env python3
"""Draws the demo warehouse: writes share/maps/demo_warehouse.png and its YAML file.

No two aisles look alike to a lidar, so that a robot can find itself in any of them.
"""

import math
import struct
import zlib
from collections.abc import Callable
from pathlib import Path

WIDTH_M, HEIGHT_M, RESOLUTION_M, BORDER_M = 36.0, 24.0, 0.05, 0.5
COLUMNS = round((WIDTH_M + 2 * BORDER_M) / RESOLUTION_M)
ROWS = round((HEIGHT_M + 2 * BORDER_M) / RESOLUTION_M)
OCCUPIED, UNKNOWN, FREE = 0, 205, 254
SKIN_CELLS = 2  # As in a map made by lidar, what lies deeper in a solid is unknown.

Cells = set[tuple[int, int]]


def cells_near(x: float, y: float, reach: float, holds: Callable[[float, float], bool]) -> Cells:
    """The cells whose centres, taken from (x, y), satisfy `holds`."""

    def span(centre: float) -> range:
        return range(int((centre - reach + BORDER_M) / RESOLUTION_M), int((centre + reach + BORDER_M) / RESOLUTION_M) + 1)

    def metres(index: int) -> float:
        return (index + 0.5) * RESOLUTION_M - BORDER_M

    return {(i, j) for i in span(x) for j in span(y) if holds(metres(i) - x, metres(j) - y)}


def turned_box(x: float, y: float, length: float, width: float, degrees: float = 0) -> Cells:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return cells_near(
        x,
        y,
        math.hypot(length, width) / 2,
        lambda dx, dy: abs(dx * cos + dy * sin) < length / 2 and abs(dy * cos - dx * sin) < width / 2,
    )


def box(x0: float, y0: float, x1: float, y1: float) -> Cells:
    return turned_box((x0 + x1) / 2, (y0 + y1) / 2, x1 - x0, y1 - y0)


def disc(x: float, y: float, radius: float) -> Cells:
    return cells_near(x, y, radius, lambda dx, dy: math.hypot(dx, dy) < radius)


def rack(x: float, y0: float, y1: float, left_bays: list[float], right_bays: list[float]) -> Cells:
    """A double rack, 1.2 m deep, with an empty bay at each of the given heights."""
    cells = box(x, y0, x + 1.2, y1)
    for y in left_bays:
        cells -= box(x, y, x + 0.4, y + 1.0)
    for y in right_bays:
        cells -= box(x + 0.8, y, x + 1.2, y + 1.0)
    return cells


def racking() -> list[Cells]:
    """Upright racks in the north-west, with aisles from 1.4 to 2.4 m wide, and long shelves in the east."""
    return [
        rack(2.2, 9.0, 21.4, [11.0, 18.5], [14.0]),
        rack(5.4, 9.0, 14.4, [10.2], [12.4]),
        rack(5.4, 16.2, 21.4, [19.4], [17.0, 19.0]),
        rack(8.0, 10.0, 21.4, [15.0], [11.2, 13.0, 18.0]),
        rack(11.6, 9.0, 16.6, [14.4], [10.0, 12.0]),
        rack(11.6, 18.4, 21.4, [], [19.6]),
        rack(14.4, 9.0, 20.0, [16.0, 17.6], [11.4]),
        box(22.0, 20.6, 33.6, 21.6) - box(25.0, 20.6, 26.2, 21.0) - box(30.4, 21.2, 31.4, 21.6),
        box(23.4, 18.0, 29.0, 19.0) - box(27.0, 18.6, 28.0, 19.0),
        box(30.8, 18.0, 36.0, 19.0) - box(33.0, 18.0, 34.2, 18.4),
        box(22.0, 15.0, 33.0, 16.0) - box(23.6, 15.6, 24.6, 16.0) - box(29.0, 15.0, 30.6, 15.4),
    ]


def rooms() -> list[Cells]:
    """A workshop with two doors in the south-east, and a charging bay in the south-west."""
    return [
        box(27.0, 0.0, 27.2, 7.2) - box(27.0, 1.4, 27.2, 2.8),
        box(27.0, 7.0, 36.0, 7.2) - box(33.0, 7.0, 34.4, 7.2),
        box(30.0, 3.0, 32.4, 4.2),
        box(35.2, 0.0, 36.0, 3.4),
        box(27.2, 5.6, 28.6, 7.0),
        box(0.0, 5.0, 3.0, 5.2),
        box(0.0, 0.0, 0.6, 1.4),
        box(5.0, 0.0, 5.2, 1.8),
    ]


def floor_goods() -> list[Cells]:
    """Pallets, drums, a conveyor, and the building's own pillars."""
    pallets = [
        (8.4, 1.0, 0), (9.8, 1.0, 0), (13.0, 1.1, 90), (17.4, 0.9, 5), (9.0, 5.2, 20), (12.4, 5.8, 0),
        (13.8, 5.8, 0), (13.1, 4.9, 0), (22.6, 4.4, -35), (24.4, 1.2, 60), (18.8, 12.4, 80), (19.2, 17.6, 10),
        (34.8, 11.0, 90), (34.8, 12.4, 90), (17.0, 23.3, 0), (0.7, 7.0, 90),
    ]  # fmt: skip
    drums = [(20.4, 0.6), (21.1, 0.5), (20.8, 1.2), (35.4, 23.4), (34.7, 23.5), (31.4, 9.6), (7.0, 23.6)]
    pillars = [(6.0, 6.8), (18.0, 6.8), (24.0, 6.8), (20.4, 21.0)]
    return [
        *(turned_box(x, y, 1.2, 0.8, degrees) for x, y, degrees in pallets),
        *(disc(x, y, 0.3) for x, y in drums),
        *(turned_box(x, y, 0.4, 0.4) for x, y in pillars),
        turned_box(26.0, 11.2, 7.0, 0.8, 15),
    ]


def draw() -> list[bytes]:
    """The rows of the image, from the top."""
    floor = box(0, 0, WIDTH_M, HEIGHT_M).difference(*racking(), *rooms(), *floor_goods())
    near = range(-SKIN_CELLS, SKIN_CELLS + 1)
    skin = {(i + di, j) for i, j in floor for di in near}
    skin = {(i, j + dj) for i, j in skin for dj in near}
    return [
        bytes(FREE if (i, j) in floor else OCCUPIED if (i, j) in skin else UNKNOWN for i in range(COLUMNS))
        for j in reversed(range(ROWS))
    ]


def png(rows: list[bytes]) -> bytes:
    def chunk(kind: bytes, body: bytes) -> bytes:
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))

    header = struct.pack(">IIBBBBB", COLUMNS, ROWS, 8, 0, 0, 0, 0)
    pixels = zlib.compress(b"".join(b"\0" + row for row in rows), 9)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")


def main() -> None:
    folder = Path(__file__).resolve().parent.parent / "share" / "maps"
    (folder / "demo_warehouse.png").write_bytes(png(draw()))
    (folder / "demo_warehouse.yaml").write_text(
        "# Drawn by tools/demo_warehouse.py.\n"
        f"image: demo_warehouse.png\nmode: trinary\nresolution: {RESOLUTION_M}\n"
        f"origin: [{-BORDER_M}, {-BORDER_M}, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"
    )


if __name__ == "__main__":
    main()
