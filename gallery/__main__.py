"""Run every script of the gallery, and write its page of the manual.

    python -m gallery [FOLDER] [--only PATTERN]

A script fails if it warns or does not write the picture that bears its name.
"""

import argparse
import ast
import contextlib
import io
import os
import runpy
import warnings
from pathlib import Path

HERE = Path(__file__).resolve().parent
SECTIONS = {
    "paper": "Three case studies",
    "reading": "Reading a biplot",
    "facets": "Groups and years",
    "layers": "Axes, regions and supplementary data",
    "large": "Large tables",
    "method": "Methods",
    "trials": "Field trials",
    "literature": "Bibliographies",
    "print": "For print",
}


def run(script: Path) -> str:
    """Run a script in the current folder, and return what it printed."""
    picture = Path(f"{script.stem}.png")
    picture.unlink(missing_ok=True)
    with warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()) as printed:
        warnings.simplefilter("error", UserWarning)
        runpy.run_path(str(script))
    if not picture.exists():
        raise SystemExit(f"{script.name} did not write {picture}")
    return printed.getvalue()


def write_page(script: Path, printed: str) -> str:
    """Write the script's page, and return its card for the index."""
    source, name = script.read_text(encoding="utf-8"), script.stem
    title, _, text = (ast.get_docstring(ast.parse(source)) or name).partition("\n\n")
    parts = ["---\norphan: true\n---", f"# {title}", f"![{title}]({name}.png)", text]
    if Path(f"{name}.pdf").exists():
        parts.append(f"{{download}}`The PDF at its true size <{name}.pdf>`")
    code = source.split('"""', 2)[2].strip()
    parts += [f"```python\n{code}\n```", *([f"```text\n{printed}```"] if printed else [])]
    Path(f"{name}.md").write_text("\n\n".join(parts) + "\n", encoding="utf-8")
    return f"- [![]({name}.png){title}]({name}.md)"


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the gallery.")
    parser.add_argument("folder", nargs="?", type=Path, default=HERE.parent / "docs" / "gallery")
    parser.add_argument("--only", default="*", help="a pattern of script names")
    request = parser.parse_args()
    request.folder.mkdir(parents=True, exist_ok=True)
    os.chdir(request.folder)

    cards: dict[str, list[str]] = {section: [] for section in SECTIONS}
    for script in sorted(set(HERE.glob(f"{request.only}.py")) - {Path(__file__).resolve()}):
        print(script.name, flush=True)
        cards[script.stem.partition("_")[0]].append(write_page(script, run(script)))
    index = ["# Gallery", "Each figure answers a question with one short script."]
    for section, found in cards.items():
        index += [f"## {SECTIONS[section]}", "{.cards}\n" + "\n".join(found)] if found else []
    Path("index.md").write_text("\n\n".join(index) + "\n", encoding="utf-8")
    print(f"{sum(map(len, cards.values()))} figures in {request.folder}")


if __name__ == "__main__":
    main()
