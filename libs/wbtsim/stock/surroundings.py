"""Stand-ins for backgrounds and appearances."""

import re

from wbtsim.stock.stand_in import StandIn, Values, paint

# The sun's intensity under those skies that have a strong one. Under the others the sky alone lights the scene.
_SUNS = {"mountains": 2.7, "noon_cloudy_countryside": 3.0, "noon_park_empty": 3.5, "stadium": 2.9, "stadium_dry": 2.9}
_WEAK_SUN = 0.8
_SKY_FIELDS = 'SFString texture "mountains"; SFFloat luminosity 1'


def _background(_: Values) -> str:
    return "Background { skyColor 0.6 0.62 0.66 luminosity IS luminosity }"


def _sun(values: Values) -> str:
    intensity = _SUNS.get(values["texture"], _WEAK_SUN) * max(values["luminosity"], 0)
    return f"DirectionalLight {{ direction 0.55 -0.6 -1 intensity {intensity} castShadows IS castShadows }}"


def appearance(name: str) -> StandIn:
    """For any of Webots' appearances: the colour and pattern that its name and `type` suggest."""

    def body(values: Values) -> str:

        pattern = re.sub(r"[^\w ]", "", f"{name} {values['type']}", flags=re.ASCII)
        colour = "IS colorOverride" if values["baseColor"] == (1, 1, 1) else "IS baseColor"
        return paint(colour, pattern, "textureTransform IS textureTransform transparency IS transparency")

    fields = 'SFColor baseColor 1 1 1; SFColor colorOverride 1 1 1; SFString type ""; SFNode textureTransform NULL'
    return StandIn(f"{fields}; SFFloat transparency 0", body, "*")


STAND_INS = {
    "TexturedBackground": StandIn(_SKY_FIELDS, _background, "skybox skyColor"),
    "TexturedBackgroundLight": StandIn(f"{_SKY_FIELDS}; SFBool castShadows TRUE", _sun),
}
