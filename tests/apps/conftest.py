import pytest

from mrmc_apps.cli import main


@pytest.fixture
def command(capsys):
    """Run `mrmc LINE` in this process, and return its status, output and errors."""

    def call(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return call
