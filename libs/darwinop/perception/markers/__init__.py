"""HuroCup's marathon markers: arrows and AprilTags that lie flat on the floor."""
