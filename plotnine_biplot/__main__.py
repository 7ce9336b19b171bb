"""`python -m plotnine_biplot`."""

from ._cli import main

if __name__ == "__main__":
    raise SystemExit(main())
