"""MP4 files that browsers play."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from wbtsim.errors import SetupError

FRAME_RATE = 25


class VideoWriter:
    """H.264 in 4:2:0, which OpenCV's wheels cannot write. `size` is rows and columns; `frames` counts those written."""

    def __init__(self, path: Path, size: tuple[int, int]) -> None:
        try:
            import av
        except ImportError:
            raise SetupError("--video needs PyAV: pip install av") from None
        try:
            path.touch()  # PyAV would fail only at the first frame
        except OSError as error:
            raise SetupError(f"cannot write the video {path}: {error.strerror}") from None
        self._to_frame, self.frames = av.VideoFrame.from_ndarray, 0
        # "faststart" puts the index first, so that playing starts before the whole file has been read.
        self._file = av.open(f"file:{path}", "w", format="mp4", options={"movflags": "faststart"})
        options = {"preset": "veryfast", "crf": "23", "g": str(2 * FRAME_RATE), "threads": "1"}
        self._stream = self._file.add_stream("libx264", FRAME_RATE, options)
        self._stream.height, self._stream.width, self._stream.pix_fmt = *size, "yuv420p"

    def write(self, picture: NDArray[np.uint8]) -> None:
        """Add a frame: BGR, shaped (rows, columns, 3)."""
        frame = self._to_frame(picture, format="bgr24")
        frame.pts, self.frames = self.frames, self.frames + 1
        self._file.mux(self._stream.encode(frame))

    def close(self) -> None:
        """Finish the file, which does not play until then."""
        self._file.mux(self._stream.encode(None))
        self._file.close()
