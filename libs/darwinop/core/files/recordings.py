"""What is known of a run's MCAP recording without its libraries, and how to read its pictures."""

from collections.abc import Iterator
from pathlib import Path

from darwinop.core.errors import InputError, warn

RECORDING = "recording.mcap"
"""Its name in a run folder."""
RECORD_VARIABLE = "DARWINOP_RECORD"
"""A controller writes it if this environment variable is set."""
CAMERA_TOPIC = "/camera/image"
LIBRARIES = "mcap mcap-protobuf-support foxglove-schemas-protobuf"


def recorded_pictures(path: Path) -> Iterator[bytes]:
    """Each picture's JPEG or PNG file, in order. A recording that was cut off is read as far as it goes."""
    try:
        from foxglove_schemas_protobuf.CompressedImage_pb2 import CompressedImage
        from mcap.reader import NonSeekingReader
    except ImportError:
        raise InputError(f"{path}: reading a recording needs: pip install {LIBRARIES}") from None
    count = 0
    with path.open("rb") as stream:
        try:
            for _, _, message in NonSeekingReader(stream).iter_messages([CAMERA_TOPIC], log_time_order=False):
                yield CompressedImage.FromString(message.data).data
                count += 1
        except Exception:  # the reader, its decompressors and protobuf each have errors of their own
            if not count:
                raise InputError(f"{path}: not an MCAP recording that can be read") from None
            warn(f"{path}: is cut off or damaged after {count} pictures")
    if not count:
        raise InputError(f"{path}: holds no pictures under the topic {CAMERA_TOPIC}")
