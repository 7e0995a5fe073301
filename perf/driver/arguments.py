"""Types of the two commands' flags."""
import argparse
from pathlib import Path


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def absolute(text: str) -> Path:
    return Path(text).absolute()
