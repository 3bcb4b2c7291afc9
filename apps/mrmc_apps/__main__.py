"""Run the command line as `python -m mrmc_apps`."""

import sys

from mrmc_apps.cli import main

sys.exit(main())
