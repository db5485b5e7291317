"""The command line."""

import argparse
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from btft.book import chapters
from btft.parameters.files import ParameterFile, read_file
from btft.parameters.vocabulary import VOCABULARY, read_parameters


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="btft",
        usage="btft book [-p NAME VALUE]... [-f FILE] [--out DIR] [--scheduler ADDRESS] "
        "[CHAPTER]...\n       btft notebooks [CHAPTER]...",
        description="'book' executes the chapters and builds DIR/html. 'notebooks' regenerates "
        "the notebooks that a checkout stores, at the default parameters.",
        epilog=f"Parameters: {', '.join(VOCABULARY)}. "
        f"Chapters: {', '.join(chapters.all_chapters())}.",
    )
    add = parser.add_argument
    add("command", choices=["book", "notebooks"])
    add("chapters", nargs="*", default=[], metavar="CHAPTER", help="all of them by default")
    add(
        "-p", "--parameter", nargs=2, action="append", default=[], metavar=("NAME", "VALUE"),
        help="set a parameter; this overrides the file",
    )  # fmt: skip
    add("-f", "--file", type=Path, action="append", default=[], help="parameters, or a record.yml")
    add("--out", type=Path, default=Path("_build"), metavar="DIR", help="default: _build")
    add("--scheduler", metavar="ADDRESS", help="simulate on this Dask cluster")
    return parser


def _run(arguments: argparse.Namespace) -> None:
    if len(arguments.file) > 1:
        raise ValueError(f"-f must be given once; got {len(arguments.file)} files")
    file = read_file(arguments.file[0]) if arguments.file else ParameterFile({}, [], {})
    given = file.values | read_parameters(arguments.parameter)
    names = chapters.select(arguments.chapters or file.chapters)
    try:  # only now, so that bad input is refused before these slow imports
        from btft.book import build
    except ImportError as error:
        raise ValueError(
            f'the book needs {error.name}: in a checkout, run pip install ".[book]"'
        ) from None
    if arguments.command == "notebooks":
        if given:
            raise ValueError("the stored notebooks keep their defaults; use 'btft book' instead")
        build.refresh_notebooks(names)
        return
    for package, version in build.versions().items():
        if file.versions.get(package, version) != version:
            build.tell(
                f"warning: recorded with {package} {file.versions[package]}; this is {version}"
            )
    build.build_book(names, given, arguments.out.expanduser(), arguments.scheduler)


def main(argv: Sequence[str] | None = None) -> int:
    """Exit with 0 on success, 1 if a build fails, 2 for bad input and 130 when interrupted."""
    arguments = _parser().parse_intermixed_args(argv)
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        _run(arguments)
    except (ValueError, OSError, chapters.BuildError) as error:
        print(f"btft: {error}", file=sys.stderr)
        return 2 if isinstance(error, ValueError) else 1
    except KeyboardInterrupt:
        print("btft: interrupted. Finished simulations are cached.", file=sys.stderr)
        return 130
    finally:
        signal.signal(signal.SIGTERM, previous)
    return 0
