"""A behaviour inside a Webots controller, which wbtsim runs too."""
