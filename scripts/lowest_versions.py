"""Print the dependencies, and those of the extras that are named, each pinned to its floor."""

import re
import sys
import tomllib
from pathlib import Path

settings = Path(__file__).resolve().parent.parent / "pyproject.toml"
project = tomllib.loads(settings.read_text("utf-8"))["project"]
extras = [each for name in sys.argv[1:] for each in project["optional-dependencies"][name]]
floors: dict[str, list[str]] = {}
for requirement in [*project["dependencies"], *extras]:
    if requirement.startswith("depparse"):
        continue
    if not (floor := re.match(r"([^<>=]+)>=([\d.]+)", requirement)):
        sys.exit(f"{requirement} declares no lowest version")
    floors.setdefault(floor[1], []).append(floor[2])
for name, versions in floors.items():  # one extra may need a later version than another
    print(f"{name}=={max(versions, key=lambda version: [*map(int, version.split('.'))])}")
