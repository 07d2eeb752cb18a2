"""A picture's size from its header, so that a huge one is refused before it is decoded. OpenCV cannot tell it."""

import re
import struct

_JPEG_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}  # the markers of the segments that hold the size
_PNM_SIZE = re.compile(rb"P[1-6](?:\s|#[^\n]*\n)+(\d{1,10})(?:\s|#[^\n]*\n)+(\d{1,10})")
_PNM_HEADER_BYTES = 4096
_JPEG_SEARCH_BYTES = 1 << 22  # how far a damaged file is searched, byte by byte, for its next marker
_TIFF_WIDTH, _TIFF_HEIGHT = 256, 257  # tags
_TIFF_SHORT = 3  # the type of a 16-bit value
_TIFF_ENTRY_BYTES = 12
_BMP_OLD_HEADER = 12  # the length of the header that holds its sizes in 16 bits


def declared_size(data: bytes) -> tuple[int, int] | None:
    """Width and height, pixels; None for an unknown format.

    Raises:
        struct.error, IndexError, KeyError: The header is damaged or cut short.
    """
    if data.startswith(b"\x89PNG"):
        return struct.unpack_from(">II", data, 16)
    if data.startswith(b"\xff\xd8"):
        return _jpeg_size(data)
    if data.startswith(b"BM"):
        width, height = struct.unpack_from("<HH" if data[14] == _BMP_OLD_HEADER else "<ii", data, 18)
        return abs(width), abs(height)
    if data.startswith((b"II*\0", b"MM\0*")):
        return _tiff_size(data)
    if data.startswith(b"RIFF") and data[8:12] == b"WEBP":
        return _webp_size(data)
    found = _PNM_SIZE.match(data[:_PNM_HEADER_BYTES])
    return (int(found[1]), int(found[2])) if found else None


def _jpeg_size(data: bytes) -> tuple[int, int]:
    at = 2
    while data[at] != 0xFF or data[at + 1] not in _JPEG_FRAMES:
        is_segment = data[at] == 0xFF and data[at + 1] not in (0, 0xFF)
        at += 2 + struct.unpack_from(">H", data, at + 2)[0] if is_segment else 1
        if not is_segment and at > _JPEG_SEARCH_BYTES:
            raise IndexError(at)
    height, width = struct.unpack_from(">HH", data, at + 5)
    return width, height


def _tiff_size(data: bytes) -> tuple[int, int]:
    order = "<" if data.startswith(b"II") else ">"
    (start,) = struct.unpack_from(order + "I", data, 4)
    tags = {}
    for index in range(struct.unpack_from(order + "H", data, start)[0]):
        at = start + 2 + _TIFF_ENTRY_BYTES * index
        tag, kind = struct.unpack_from(order + "HH", data, at)
        tags[tag] = struct.unpack_from(order + ("H" if kind == _TIFF_SHORT else "I"), data, at + 8)[0]
    return tags[_TIFF_WIDTH], tags[_TIFF_HEIGHT]


def _webp_size(data: bytes) -> tuple[int, int]:
    if data[12:16] == b"VP8X":
        return int.from_bytes(data[24:27], "little") + 1, int.from_bytes(data[27:30], "little") + 1
    if data[12:16] == b"VP8L":
        (bits,) = struct.unpack_from("<I", data, 21)
        return (bits & 0x3FFF) + 1, (bits >> 14 & 0x3FFF) + 1
    width, height = struct.unpack_from("<HH", data, 26)
    return width & 0x3FFF, height & 0x3FFF
