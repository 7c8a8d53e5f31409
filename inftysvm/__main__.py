"""`python -m inftysvm`."""

from inftysvm.cli import main

if __name__ == "__main__":
    main(prog_name="inftysvm")
