"""Finds the slip behind a YAML parser's complaint, which often names another line and speaks the parser's language."""

import re

import yaml

MISSING_SPACE = re.compile(r"([A-Za-z_][\w.]+):(?=[^\s/\\])")
"""A key that runs into its value, which YAML reads as one word."""
COMMENTED_COLOUR = re.compile(r":\s+(#[0-9a-fA-F]{3,8})\b")
"""A hex colour with no quotes, which YAML reads as a comment."""
BACKSLASHES = "between double quotes a backslash starts an escape; write the path with / or between single quotes"

_LINE_START = r" *(?:- +)?"


def missing_space(text: str) -> str | None:
    """The advice for text that begins with `key:value`; None for any other text."""
    found = MISSING_SPACE.match(text)
    return f"a space must follow the colon after '{found[1]}'" if found else None


def commented_colour(line: str) -> str | None:
    """The advice for a line with `key: #334db3`; None for any other line."""
    found = COMMENTED_COLOUR.search(line)
    return f'# starts a comment, so the colour needs quotes: "{found[1]}"' if found else None


def explain(error: yaml.MarkedYAMLError, lines: list[str]) -> tuple[int, str]:
    """The line of the fault, counted from 1, and its cause."""
    last = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    if re.match(r" *\t", lines[last]):
        return last + 1, "indented with a tab; YAML needs spaces"
    if lines[last].lstrip().startswith("```"):
        return last + 1, "this is Markdown's fence around the YAML; remove the lines with ```"
    if re.search("escape|hexa?decimal", error.problem or ""):
        return last + 1, BACKSLASHES
    # These slips turn a line into plain text, and the parser stumbles only on some later line.
    for number, line in enumerate(lines[: last + 1]):
        text = re.sub(f"^{_LINE_START}", "", line)
        if cause := missing_space(text):
            return number + 1, cause
        if found := re.match(r"([\w.]+) *= *([^#]*[^#\s])", text):
            return number + 1, f"YAML has a colon in place of =; write {found[1]}: {found[2]}"
        if re.match(r"[^#]*\{[^}#]*#", text) and (cause := commented_colour(text)):
            return number + 1, cause
    begun = f" ({error.context} that begins on line {error.context_mark.line + 1})" if error.context_mark else ""
    return last + 1, f"not valid YAML: {error.problem}{begun}"
