"""`python -m bot`, for a machine whose PATH lacks the `panitia` script."""

from bot.cli import main

if __name__ == "__main__":
    main()
