"""``python -m mom`` is the ``frill`` command."""

import sys

from mom.cli import main

sys.exit(main())
