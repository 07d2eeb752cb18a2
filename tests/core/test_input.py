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


PIECES = [*"[]{},:-&*!|>?'\"#\n\t 0.e", "\n  ", ": ", "<<", "gain", "part", "parts", "size", "angles", "&a ", "*a"]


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
