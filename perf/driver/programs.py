"""Running benchmark programs, and reading what they print."""
import json
import os
import re
import shlex
import subprocess
from typing import IO, Any, Mapping, Sequence

Json = dict[str, Any]
Samples = dict[str, list[float]]


class Failed(Exception):
    """A measurement went wrong. The others go on."""


def output_of(words: Sequence[object], limit: float | None, settings: Mapping[str, str] = os.environ,
              into: IO[str] | None = None) -> str:
    command = [str(word) for word in words]
    try:
        process = subprocess.Popen(command, env=settings, stdin=subprocess.DEVNULL, stdout=into or subprocess.PIPE,
                                   stderr=subprocess.PIPE, encoding="utf-8", errors="replace")
    except OSError as trouble:
        raise Failed(f"cannot start {command[0]}: {trouble.strerror}") from None
    try:
        output, errors = process.communicate(timeout=limit)
    except subprocess.TimeoutExpired:
        raise Failed(f"`{shlex.join(command)}` took more than {limit:g} s") from None
    finally:
        stop(process)
    if process.returncode != 0:
        said = " ".join((errors or output or "").split())[:1000]
        raise Failed(f"`{shlex.join(command)}` ended with status {process.returncode}: {said}")
    return output or ""


def stop(process: "subprocess.Popen[str]") -> None:
    """A launcher needs a moment to take its ranks with it."""
    process.terminate()
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def parse_samples(text: str) -> Samples:
    """Lines of "NAME: VALUE VALUE ...". A name may come again, and other lines are passed over."""
    samples: Samples = {}
    for name, values in re.findall(r"(?m)^(.+?):((?: +-?\d[\d.]*(?:e[-+]?\d+)?)+) *$", text):
        samples.setdefault(" ".join(name.split()), []).extend(map(float, values.split()))
    if not samples:
        raise Failed(f"found no figures in {text[:200]!r}")
    return samples


def parse_json(text: str) -> Json:
    """The first object that starts a line, since launchers print lines of their own."""
    for start in re.finditer(r"(?m)^\{", text):
        try:
            return dict(json.JSONDecoder().raw_decode(text, start.start())[0])
        except ValueError:
            continue
    raise Failed(f"found no JSON in {text[:200]!r}")
