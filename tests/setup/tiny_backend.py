"""A build backend that lets pip install a tiny project with no network. See test_run.py."""

import os
import time
import zipfile
from pathlib import Path


def build_editable(wheel_directory, config_settings=None, metadata_directory=None):
    with Path("builds.log").open("a") as log:
        log.write("build\n")
    if os.environ.get("TINY_BUILD") == "fail":
        raise SystemExit("the build was told to fail")
    while Path("hold").exists():
        time.sleep(0.05)

    name = "mrmc_lab-0-py3-none-any.whl"
    with zipfile.ZipFile(Path(wheel_directory) / name, "w") as wheel:
        wheel.writestr("tiny.pth", str(Path("source").resolve()))
        info = "mrmc_lab-0.dist-info"
        metadata = "Metadata-Version: 2.1\nName: mrmc-lab\nVersion: 0\nProvides-Extra: test\n"
        wheel.writestr(f"{info}/METADATA", metadata)
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{info}/RECORD", "")
    return name
