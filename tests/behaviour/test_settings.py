import dataclasses
import re

import pytest
import yaml

from darwinop.behaviour.settings import PROFILES, default_settings, profile, resolve_settings
from darwinop.cli.commands.settings import settings as print_settings
from darwinop.core.errors import InputError
from darwinop.core.records import plain


@pytest.mark.parametrize("name", PROFILES)
def test_printed_settings_are_valid_and_read_back_the_same(name, tmp_path, capsys):
    print_settings(profile=name)
    path = tmp_path / "all.yaml"
    path.write_text(capsys.readouterr().out, encoding="utf-8")
    assert resolve_settings("paper" if name == "tuned" else "tuned", path) == profile(name)


def test_one_section_shows_meaning_and_range(capsys):
    print_settings("Gait")
    printed = capsys.readouterr().out
    assert "  # Top speed forwards, m/s [over 0, at most 1]\n  max_forward: " in printed
    assert "penalty" not in printed
    with pytest.raises(InputError, match="did you mean 'gait'"):
        print_settings("gate")


def test_every_setting_is_described():
    records = [default_settings()]
    for record in records:
        for field in dataclasses.fields(record):
            assert field.metadata.get("description"), field.name
            if dataclasses.is_dataclass(value := getattr(record, field.name)):
                records.append(value)
    assert len(records) > 10


@pytest.mark.parametrize("name", PROFILES)
def test_a_run_folders_settings_get_no_warning_and_milliseconds_do(tmp_path, capsys, name):
    path = tmp_path / "settings.yaml"
    path.write_text(yaml.safe_dump(plain(profile(name))))
    assert resolve_settings("tuned", path) == profile(name) and capsys.readouterr().err == ""
    path.write_text("body.latency: 80\nsprint.distance: 300")
    assert resolve_settings(name, path).body.latency == 80
    assert re.findall("write (.*)", capsys.readouterr().err) == ["0.08", "3"]
