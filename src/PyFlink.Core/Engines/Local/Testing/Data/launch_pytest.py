"""Runs pytest, and leaves a file to show that it came to its end.

Usage: launch_pytest.py FILE TEST_PACKAGES [ARGUMENT ...]
"""

import sys
from pathlib import Path


def main() -> int:
    finished, test_packages = sys.argv[1:3]
    del sys.argv[1:3]
    if test_packages:
        # They come last, so that what they bring hides nothing of the engine's.
        sys.path.append(test_packages)
    import pytest

    exit_code = pytest.main()
    Path(finished).touch()
    return int(exit_code)


if __name__ == "__main__":
    sys.exit(main())
