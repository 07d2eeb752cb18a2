"""Sizes that keep a bad file or controller from exhausting the machine."""

FILE_BYTES = 32 * 2**20
NESTING = 120  # nodes within nodes, PROTOs expanded
PROTO_DEPTH = 20  # PROTO files that declare one another
NODES = 200_000  # after expanding PROTOs and USE
PAIRS = 200_000  # of primitives that can collide, on MuJoCo, which is given each pair by name
HELD_OUTPUT_BYTES = 16 * 2**20  # of what a controller prints between two steps; the earliest is dropped
PICTURE_SIDE = 4096  # pixels: textures, cameras and displays
