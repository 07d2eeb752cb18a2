"""Photographs, folders of frames and videos, as upright 8-bit BGR pictures."""

import os
import re
import struct
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np

from darwinop.core.errors import InputError, warn
from darwinop.core.files.output import write_atomically
from darwinop.core.files.picture_headers import declared_size
from darwinop.core.files.recordings import recorded_pictures
from darwinop.core.geometry import Array

MAX_PIXELS = 64_000_000
MAX_BYTES = 256_000_000
PICTURE_SUFFIXES = (".jpg", ".jpeg", ".jfif", ".png", ".bmp", ".tif", ".tiff", ".webp", ".ppm", ".pgm", ".pnm")
VIDEO_SUFFIXES = (".mp4", ".m4v", ".mov", ".avi", ".mkv", ".webm", ".mpg", ".mpeg", ".wmv", ".ogv", ".gif", ".mcap")
UNREADABLE_SUFFIXES = (
    ".heic",
    ".heif",
    ".hif",
    ".avif",
    ".jxl",
    ".dng",
    ".cr2",
    ".cr3",
    ".nef",
    ".arw",
    ".raf",
    ".orf",
)
"""Phones and cameras write these, and OpenCV does not decode them."""

_BRIGHTEST_HDR = 16.0  # floats below this are on a scale where 1 is white
_HEIF_BRANDS = (b"heic", b"heix", b"hevc", b"mif1", b"msf1")


def read_picture(path: Path) -> Array:
    """(height, width, 3), turned as its EXIF tag says. Grey becomes three channels, and alpha is dropped."""
    return _decode(_read_bytes(path), path)


def _decode(data: bytes, path: Path) -> Array:
    # By its content, since renaming such a file to .jpg is the first thing that people try.
    if data[4:8] == b"ftyp" and data[8:12] in _HEIF_BRANDS:
        raise InputError(f"{path}: {_how_to_convert('.heic')}")
    try:
        size = declared_size(data)
    except (struct.error, IndexError, KeyError):
        raise InputError(f"{path}: the picture is damaged or cut short") from None
    if size is None and path.suffix.lower() in UNREADABLE_SUFFIXES:
        raise InputError(f"{path}: {_how_to_convert(path.suffix)}")
    if size is None:
        raise InputError(f"{path}: not a picture in a format that can be read (JPEG, PNG, BMP, TIFF, WebP, PNM)")
    _check_size(path, *size)
    try:
        image = cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_COLOR | cv2.IMREAD_ANYDEPTH)
    except cv2.error:
        image = None
    if image is None:
        raise InputError(f"{path}: the picture is damaged or cut short")
    return _as_bytes(image)


def read_frames(path: Path) -> Iterator[Array]:
    """The frames of a video or an MCAP recording, or a picture as the only frame."""
    if not is_video(path):
        yield read_picture(path)
        return
    _read_bytes(path, head_only=True)
    if path.suffix.lower() == ".mcap":
        yield from (_decode(data, path) for data in recorded_pictures(path))
        return
    # An absolute path cannot be mistaken for a network address.
    video = cv2.VideoCapture(str(path.resolve()))
    try:
        _check_size(path, int(video.get(cv2.CAP_PROP_FRAME_WIDTH)), int(video.get(cv2.CAP_PROP_FRAME_HEIGHT)))
        more, frame = video.read()
        if not more:
            raise InputError(f"{path}: not a video that can be read")
        while more:
            yield frame
            more, frame = video.read()
    finally:
        video.release()


def is_video(path: Path) -> bool:
    """Whether the file's name is a video's."""
    return path.suffix.lower() in VIDEO_SUFFIXES


def files_in(folder: Path) -> list[Path]:
    """The pictures and videos directly in a folder, with frame2 before frame10; for a robot's log, its frames.

    Photographs that cannot be decoded are left out, with one warning for each format.
    """
    try:
        entries = sorted(path for path in folder.iterdir() if not path.name.startswith(".") and not path.is_dir())
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    for suffix in UNREADABLE_SUFFIXES:
        if names := [path.name for path in entries if path.suffix.lower() == suffix]:
            more = f" and {len(names) - 3} more" if len(names) > 3 else ""
            warn(f"{folder}: skipped {', '.join(names[:3])}{more}: {_how_to_convert(suffix)}")
    paths = [path for path in entries if path.suffix.lower() in PICTURE_SUFFIXES + VIDEO_SUFFIXES]
    if not paths and (folder / "frames").is_dir():
        return files_in(folder / "frames")
    if not paths:
        raise InputError(f"{folder}: holds no pictures or videos that can be read")
    return sorted(paths, key=lambda path: re.sub(r"\d+", lambda number: number[0].zfill(20), path.name))


def write_picture(path: Path, image: Array) -> None:
    """In the format that the suffix names. Unlike cv2.imwrite, it takes any file name on any system."""
    write_atomically(path, cv2.imencode(path.suffix, image)[1].tobytes())


def silence_decoders() -> None:
    """Keep OpenCV's and FFmpeg's own complaints off the terminal, where ours name the file and the cause."""
    os.environ.setdefault("OPENCV_FFMPEG_LOGLEVEL", "-8")
    getattr(getattr(cv2.utils, "logging", cv2), "setLogLevel")(0)  # noqa: B009 (OpenCV moved it)


def _how_to_convert(suffix: str) -> str:
    advice = f"{suffix[1:].upper()} pictures cannot be read; export them as JPEG from a photo viewer"
    if suffix.lower() in (".heic", ".heif", ".hif"):
        advice += ", or run `heif-convert IN.heic OUT.jpg` (on macOS, `sips -s format jpeg IN.heic --out OUT.jpg`)"
    return advice


def _read_bytes(path: Path, head_only: bool = False) -> bytes:
    try:
        if not path.is_file():
            raise InputError(f"{path}: {'not a file' if path.exists() else 'no such file'}")
        if not head_only and path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path}: larger than the limit of {MAX_BYTES // 10**6} MB")
        with path.open("rb") as stream:
            data = stream.read(1 if head_only else -1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if not data:
        raise InputError(f"{path}: the file is empty")
    return data


def _check_size(path: Path, width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise InputError(f"{path}: {width} x {height} is over the limit of {MAX_PIXELS // 10**6} million pixels")


def _as_bytes(image: Array) -> Array:
    if image.dtype == np.uint8:
        return image
    if image.dtype.kind == "f":
        image = np.nan_to_num(image)
        full = 1.0 if image.max() < _BRIGHTEST_HDR else float(image.max())
    else:
        # Cameras store 10 or 12 bits in 16 without scaling them.
        full = float((1 << max(int(image.max()).bit_length(), 8)) - 1) if image.max() < 1 << 12 else 65535.0
    return cv2.convertScaleAbs(np.maximum(image, 0).astype(np.float32), alpha=255 / full)
