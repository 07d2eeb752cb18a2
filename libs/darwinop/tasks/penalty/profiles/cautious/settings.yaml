# A real head shakes after a turn, and a real camera exposes for a thirtieth of a second.
penalty: {head_rest: 0.2}
