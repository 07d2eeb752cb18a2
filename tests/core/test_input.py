import contextlib
from dataclasses import dataclass
from typing import Literal

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from darwinop.core.errors import InputError
from darwinop.core.files.output import claim_folder, write_atomically
from darwinop.core.files.validate import read_record
from darwinop.core.files.yamlfile import read_yaml
from darwinop.core.records import setting


@dataclass(frozen=True)
class Part:
    name: str = setting("", "")
    size: tuple[float, float] = setting((1.0, 1.0), "", gt=0)
    low: float = setting(0.0, "")
    high: float = setting(1.0, "")

    def __post_init__(self):
        if self.low > self.high:
            raise ValueError("low: must not pass high")


@dataclass(frozen=True)
class Whole:
    mode: Literal["fast", "slow"] = setting("fast", "")
    gain: float = setting(1.0, "", ge=0)
    count: int = setting(1, "")
    part: Part = setting(Part(high=5.0), "")
    parts: tuple[Part, ...] = setting((), "")
    delay: float = setting(0.1, "Time to wait, s")
    reach: float = setting(0.5, "How far it turns, rad", le=1)
    position: tuple[float, float] = setting((0.0, 0.0), "x and y, m")
    colour: tuple[float, float, float] = setting((0.0, 0.0, 0.0), "", ge=0, le=1)
    angles: dict[str, float] | None = setting(None, "")


CLEAN = "# réglé à l'œil\nmode: slow\ngain: 0.001\nparts:\n  - {name: café, size: [0.5, 2]}\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("dossier é") / "réglages.yaml"

    def read(content, reader=lambda path: read_record(path, Whole)):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return reader(path)

    return read


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_any_encoding_reads_the_same(read, encoding, ending):
    expected = Whole("slow", 0.001, parts=(Part("café", (0.5, 2.0)),))
    assert read(CLEAN.replace("\n", ending).encode(encoding)) == expected


@pytest.mark.parametrize(
    ("clean", "typed"),
    [("0.001", "1e-3"), ("0.001", "1E-03"), ("0.001", "'.001'"), ("slow", "SLOW"), (", 2", ",2"), (": ", ":\u00a0")],
)
def test_other_spellings_read_the_same(read, clean, typed):
    assert read(CLEAN.replace(clean, typed)) == read(CLEAN)


def test_yamls_own_traps_are_not_sprung(read):
    whole = read("---\ncount: 010\npart: {name: no, low: \u22121, size: [1,5]}\nparts: [{name: 1.10}]\n---\n")
    assert (whole.count, whole.part, whole.parts[0].name) == (10, Part("no", (1, 5), -1, 5), "1.10")


def test_a_file_changes_only_the_keys_that_it_names(read):
    base = Whole(gain=3.0, part=Part("kept"))
    changed = read("part: {low: 0.5}", lambda path: read_record(path, Whole, base))
    assert changed == Whole(gain=3.0, part=Part("kept", low=0.5))
    assert read("# nothing\n") == Whole()


def test_aliases_and_merges_share_values(read):
    assert read("parts:\n- &a {name: a, high: 3}\n- {<<: *a, name: b}").parts == (Part("a", high=3), Part("b", high=3))


def test_a_dotted_key_stands_for_nested_ones(read):
    assert read("part.low: 0.5\npart: {name: a}\npart.high: 2") == read("part: {low: 0.5, name: a, high: 2}")
    assert read("a: &a {x: 1}\nb: *a\nb.y: 2", read_yaml) == {"a": {"x": 1}, "b": {"x": 1, "y": 2}}


@pytest.mark.parametrize(
    "typed",
    ['"#003366"', "'#036'", "003366", "0x003366", "[0, 51, 102]", "rgb(0, 51, 102)", "0 0.2 0.4", "[0 0.2 0.4]"],
)
def test_a_colour_reads_the_same_in_every_form(read, typed):
    assert read(f"colour: {typed}").colour == (0, 0.2, 0.4)


def test_a_colour_has_its_name_in_css_and_ones_are_full(read):
    assert read("colour: Blue").colour == read("colour: [0, 0, 1]").colour == (0, 0, 1)
    assert read("colour: dark red").colour == pytest.approx((0x8B / 255, 0, 0), abs=1e-4)


@pytest.mark.parametrize("typed", ["1.5 -2", "1.5, -2", "(1.5, -2)", "[1.5 -2]"])
def test_numbers_need_no_brackets(read, typed):
    assert read(f"position: {typed}").position == (1.5, -2)


def test_a_value_too_many_does_not_blame_a_comma_that_is_spaced(read):
    with pytest.raises(InputError, match=r"expected 2 values \(x and y, m\), found 3$"):
        read("position: [1, 2, 0]")


@pytest.mark.parametrize(
    ("text", "value", "warning"),
    [
        ("delay: 250", 250, ":1: delay: 250 is unusually large; the unit is seconds, so for 250 ms write 0.25"),
        ("delay: 5", 5, ""),
        ("count: 2.000", 2, "2.000 is read as 2; for thousands write 2000"),
        ('part: {name: "C:\\temp"}', Part("C:\temp", high=5), "a backslash starts an escape"),
        ("part: {name: 'C:\\temp'}", Part("C:\\temp", high=5), ""),
    ],
)
def test_a_doubtful_value_is_taken_with_a_warning(read, capsys, text, value, warning):
    assert getattr(read(text), text.partition(":")[0]) == value
    said = capsys.readouterr().err
    assert warning in said and said.startswith("WARNING: ") == bool(warning)


BOMB = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(30))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gain: 1\ngian: 2", ":2: gian: unknown key 'gian'; did you mean 'gain'"),
        ("mode: fsat", ":1: mode: unknown value 'fsat'; did you mean 'fast'"),
        ("gain: 1\n\ngain: 2", ":3: duplicate key 'gain', first on line 1"),
        ("\ngain: 0,5", ":2: '0,5' has a decimal comma; write 0.5"),
        ("part: {size: [0,5, 1,2]}", ":1: '0,5' has a decimal comma"),
        ("part: {low: 0,5}", ":1: '0,5' has a decimal comma"),
        ("part: {size: [0,5,1,2]}", "expected 2 values, found 4; if that is a decimal comma"),
        ("count: 1,200", "'1,200' has a comma; write 1200 (or 1.2, if"),
        ("part: {low: 12,500}", "write 12500"),
        ("count: 1,200,000", "write 1200000"),
        ("count: 1 200", "write 1200"),
        ("count: 1.200", "write 1200"),
        ("gain: 0,125", "write 0.125"),
        ("delay: 100 ms", "write the number alone, in seconds"),
        ("reach: 45", "found 45; the unit is radians, so for 45 degrees write 0.785"),
        ("position: 1,5 2", "expected a list"),
        ("colour: #334db3", ':1: colour: # starts a comment, so the colour needs quotes: "#334db3"'),
        ("parts:\n- {name: a, colour: #fff}\n- {name: b}", ":2: # starts a comment"),
        ("colour: [0.2, 0.3, 0.7, 1]", "has no alpha"),
        ("colour: '#334db3ff'", "has no alpha"),
        ("colour: rgba(1, 2, 3, 0.5)", "has no alpha"),
        ("colour: gren", "did you mean 'green'"),
        ("colour: [0.2, 1.3, 0]", "from 0 to 1 or from 0 to 255"),
        ("colour: [0, 256, 0]", "from 0 to 1 or from 0 to 255"),
        ("colour:", "is not a colour"),
        ("# so\nmode:slow\ngain:1\npart:\n  low: 0", ":2: a space must follow the colon after 'mode'"),
        ("mode: slow\ngain:1\ncount: 2", ":2: a space must follow the colon after 'gain'"),
        ("mode:slow", ":1: a space must follow the colon"),
        ("part:\n  size:[4, 5]", "a space must follow the colon after 'size'"),
        ("parts:\n- name:a\n  low: 0", ":2: a space must follow the colon after 'name'"),
        ("mode: slow\ngain = 2\n", ":2: YAML has a colon in place of =; write gain: 2"),
        ("parts:\n  name: a", "begin each item with '- '"),
        ("GAIN: 1", "letter case matters, so write 'gain'"),
        ('part:\n  name: "C:\\Users\\me"', ":2: between double quotes a backslash"),
        ('part: {name: "D:\\my photos"}', ":1: between double quotes a backslash"),
        ("part.low: 0\npart:\n  low: 1", ":2: duplicate key 'low', first on line 1"),
        ("gain: 1\npart.hihg: 1", ":2: part.hihg: unknown key 'hihg'; did you mean 'high'"),
        ("gain: .NaN", ":1: gain: NaN"),
        ("gain: nan", ":1: gain: must be a finite number"),
        ("gain: 1e999", ":1: gain: must be a finite number"),
        ("gain: yes", "expected a number, found 'yes'"),
        ("count: 1.5", ":1: count: must be a valid integer"),
        ("parts:\n- {}\n- size: [1, -2]", ":3: parts[2].size[2]: must be greater than 0, found -2"),
        ("part:\n  high: 1\n  low: 2", ":3: part.low: must not pass high"),
        ("angles: {knee: x}", "angles.knee: must be a valid number"),
        ("part:\n\tlow: 1", ":2: indented with a tab"),
        ("```yaml\ngain: 1\n```", ":1: this is Markdown's fence"),
        ("part: {low:1}", "a space must follow the colon"),
        ("part: {size: [1, 2}\n", ":1: not valid YAML"),
        ("gain: 1\n---\ngain: 2", ":3: a second document"),
        ("gain: !!python/name:os.getcwd", "tags such as"),
        ("\ngain: \x07", ":2: holds a control character"),
        ("parts: &a [*a]", "refers to nothing complete"),
        ("- 1", "expected 'key: value' entries"),
        pytest.param("[" * 50, "nested deeper than the limit", id="deep"),
        pytest.param(BOMB, "more than the limit of 200000 values", id="aliases"),
        pytest.param("#" * 2_000_001, "larger than the limit of 2 MB", id="large"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", "not a text file"),
    ],
)
def test_a_fault_is_refused_with_file_line_and_cause(read, text, message):
    with pytest.raises(InputError, match="réglages.yaml") as refusal:
        read(text)
    assert message in str(refusal.value)


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_yaml(tmp_path / "absent.yaml")
    with pytest.raises(InputError, match="a folder"):
        read_yaml(tmp_path)


PIECES = [
    *"[]{},:-&*!|>?'\"#\n\t 0.e",
    "\n  ",
    ": ",
    "<<",
    "gain",
    "part",
    "parts",
    "size",
    "colour",
    "angles",
    "&a ",
    "*a",
]


@given(st.binary(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_any_input_gives_a_record_or_a_refusal(read, content):
    with contextlib.suppress(InputError):
        assert isinstance(read(content), Whole)


WORDS = st.text("abc 1.,:-", max_size=5).filter(lambda word: not word.strip("-")[:1].isdigit() and "." not in word)
SCALARS = st.none() | st.booleans() | st.integers(-999, 999) | st.floats(allow_nan=False) | WORDS
TREES = st.recursive(SCALARS, lambda inner: st.lists(inner) | st.dictionaries(WORDS, inner), max_leaves=8)


@given(TREES, st.booleans())
def test_what_pyyaml_writes_is_read_back(read, data, flow):
    assert read(yaml.safe_dump(data, default_flow_style=flow), read_yaml) == data


def test_only_a_new_empty_or_own_folder_is_claimed(tmp_path):
    ours = claim_folder(tmp_path / "a" / "b")
    write_atomically(ours / "result.txt", "é")
    assert claim_folder(ours) == ours
    assert sorted(entry.name for entry in ours.iterdir()) == [".darwinop", "result.txt"]
    assert (ours / "result.txt").read_bytes() == "é".encode()
    with pytest.raises(InputError, match="did not write"):
        claim_folder(tmp_path)
    with pytest.raises(InputError, match="is a file"):
        claim_folder(ours / "result.txt")
    with pytest.raises(InputError, match="cannot be written"):
        write_atomically(ours, b"")
