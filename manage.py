#!/usr/bin/env python
"""Django's management commands; the same as `enface manage`."""

import sys

from enface.cli import main

if __name__ == "__main__":
    sys.exit(main(["manage", *sys.argv[1:]]))
