"""Which stand-in serves which stock PROTO."""

import re

from wbtsim.stock import grounds, objects, op2, surroundings
from wbtsim.stock.stand_in import StandIn

STAND_INS = surroundings.STAND_INS | grounds.STAND_INS | objects.STAND_INS | op2.STAND_INS
# Things that a robot on the floor neither meets nor needs.
DECORATIONS = frozenset(
    (
        *("RobotisJersey", "LandscapePainting", "PortraitPainting", "Clock", "WallPlug", "Blackboard", "Carpet"),
        *("Ceiling", "CeilingLight", "CeilingSpotLight", "DoubleFluorescentLamp"),
    )
)
# A world from before EXTERNPROTO gives no folder, so there an appearance is known by its name alone.
_APPEARANCES = re.compile(r"\w*(Parquetry|Pavement|Tiles|Paint|Metal|Steel|Aluminium|Pine|Concrete)|Grass|Roughcast")
_STOCK_ADDRESS = re.compile(r"(webots://|https://raw\.githubusercontent\.com/cyberbotics/webots/[^/]+/)projects/")


def is_stock(address: str) -> bool:
    """Whether an EXTERNPROTO address lies among Webots' own projects, of any version."""
    return bool(_STOCK_ADDRESS.match(address))


def stand_in_for(name: str, address: str = "") -> StandIn | None:
    """The stand-in for the stock PROTO of that name, if there is one."""
    if "/projects/appearances/" in address or (not address and _APPEARANCES.fullmatch(name)):
        return surroundings.appearance(name)
    return STAND_INS.get(name)
