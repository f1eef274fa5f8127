"""What pip calls to build the package from a checkout. The release tool makes the wheel, as it does for a release."""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]


class UnsupportedOperation(Exception):
    """By this name, a front end learns that it should go straight to a wheel."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("the source of tplex is its whole repository: build a wheel")


def platform_tag(platform: str) -> str:
    """Return the tag of a wheel for a platform of sysconfig. From macOS 11 on, pip takes only the minor version 0."""
    platform = re.sub(r"^macosx-(?!10\b)(\d+)[.\d]*", r"macosx-\1.0", platform)
    return re.sub(r"\W", "_", platform)


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    go = shutil.which("go")
    if go is None:
        raise SystemExit("tplex is built with Go, which is not on the PATH: install Go, or a released wheel of tplex")
    if not (REPOSITORY / "go.mod").is_file():
        raise SystemExit("tplex is built from its whole repository, and this is a copy of the folder python alone")
    tag = platform_tag(sysconfig.get_platform())
    command = [go, "run", "./tools/release", "-dir", os.path.abspath(wheel_directory), "-wheel", tag]
    path = subprocess.run(command, cwd=REPOSITORY, stdout=subprocess.PIPE, check=True).stdout
    return os.path.basename(os.fsdecode(path.strip()))
