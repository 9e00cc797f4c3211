"""Made-up corpora, and the command as a real process."""

import random
import subprocess
import sys
import time


def prose(sentences, seed=0):
    """Sentences of ten words, all different, in paragraphs of five."""
    rng = random.Random(seed)
    nouns = ["farmer", "teacher", "dog", "child", "mayor"]
    return "".join(
        f"The {rng.choice(nouns)} saw {number + 2} birds near the {rng.choice(nouns)} today."
        + (" " if (number + 1) % 5 else "\n\n")
        for number in range(sentences)
    )


def start(*arguments, **options):
    command = [sys.executable, "-m", "depparse", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, **pipes | options)


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.02)


def contents(folder):
    """The visible files of a folder, by relative name."""
    files = [path.relative_to(folder) for path in folder.rglob("*") if path.is_file()]
    return {
        path.as_posix(): (folder / path).read_bytes()
        for path in files
        if not any(part.startswith(".") for part in path.parts)
    }
