"""Runs a user's ordinary Webots controller, which `--controller` puts beside this script in a run folder."""

import json
import sys
from pathlib import Path

here = Path(__file__).resolve().parent
sys.path.append(str(here.parent))
from bootstrap import prepare

project = prepare()

from darwinop.backends.webots.script_host import run_script

if not (here / "script.json").is_file():
    sys.exit("darwinop: no controller is set; use `darwinop open SCENE --controller FILE.py`")
run_script(here / "code" / json.loads((here / "script.json").read_text(encoding="utf-8"))["file"], project)
