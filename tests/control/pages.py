"""Writes files of ROBOTIS' pages byte by byte, sharing no code with the reader."""


def page(*steps, name="", repeats=1, schedule=10, speed=32, ramp=32, then=0, exit=0, softness=None, damage=0):
    """Each step is (goals by servo ID, time, pause). A servo that it does not name is at 2048."""
    data = bytearray(512)
    data[: len(name)] = name.encode()
    data[15], data[16], data[20], data[22] = repeats, schedule, len(steps), speed
    data[24], data[25], data[26] = ramp, then, exit
    for servo in range(31):
        data[32 + servo] = (softness or {}).get(servo, 0x55)
    for index, (goals, time, pause) in enumerate(steps, 1):
        for servo in range(31):
            goal = goals.get(servo, 2048 if 1 <= servo <= 20 else 0x4200)
            data[64 * index + 2 * servo : 64 * index + 2 * servo + 2] = goal.to_bytes(2, "little")
        data[64 * index + 62], data[64 * index + 63] = pause, time
    data[31] = (255 - sum(data) + damage) % 256
    return bytes(data)


def write_pages(path, pages):
    path.write_bytes(b"".join(pages.get(number, page() if number else bytes(512)) for number in range(256)))
    return path
