"""`python -m depparse`."""

from depparse.cli import main

if __name__ == "__main__":
    main()
