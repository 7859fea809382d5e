"""The options that bound what one file may cost, for each command that reads files."""

from typing import Annotated, Any

import typer

from rfaudit.batch.settings import Limits

DEFAULT = Limits()


def _limit(help_text: str) -> Any:
    return typer.Option(help=help_text, min=0, metavar="N", rich_help_panel="Limits for one file")


FileMb = Annotated[float, _limit("Size of a file or zip member.")]
Pages = Annotated[int, _limit("Pages in a file.")]
PagePixels = Annotated[int, _limit("Pixels in a page image.")]
ZipMembers = Annotated[int, _limit("Files in a zip.")]
ZipDepth = Annotated[int, _limit("Zips within zips.")]
ZipMb = Annotated[float, _limit("Expanded size of a zip.")]
Seconds = Annotated[float, _limit("Time to read a file.")]
MemoryMb = Annotated[float, _limit("Memory of a worker.")]
