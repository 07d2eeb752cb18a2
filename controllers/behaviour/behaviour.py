"""Runs a user's behaviour, which `--behaviour` puts beside this script in a run folder."""

import json
import os
import sys
from pathlib import Path

here = Path(__file__).resolve().parent
sys.path.append(str(here.parent))
from bootstrap import prepare

project = prepare()

from darwinop.backends.webots.host import run_in_webots
from darwinop.runner.behaviour_file import load_behaviour

if not (here / "behaviour.json").is_file():
    sys.exit("darwinop: no behaviour is set; use `darwinop open SCENE --behaviour FILE.py`")
chosen = json.loads((here / "behaviour.json").read_text(encoding="utf-8"))
# So that relative names find the data files that were copied with the code.
os.chdir(here / "code")
run_in_webots(load_behaviour(here / "code" / chosen["file"], chosen["function"]), project)
