"""`python -m replanar` is the `replanar` command."""

from replanar.cli import main

if __name__ == "__main__":
    main(prog_name="replanar")
