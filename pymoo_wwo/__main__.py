"""``python -m pymoo_wwo`` is the ``pymoo-wwo`` command."""

from pymoo_wwo.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
