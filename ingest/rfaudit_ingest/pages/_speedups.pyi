"""Built from `ingest/speedups`. A handle is the address of something that pdfium has loaded."""

from collections.abc import Callable, Sequence

from rfaudit_ingest.pages.frames import Rectangle
from rfaudit_ingest.pages.model import Cell, Word
from rfaudit_ingest.pages.rules import Edge, Network
from rfaudit_warehouse.records import Box

def bind(address_of_function: Callable[[str], int], /) -> None:
    """Finds pdfium's functions by name. It must come before any call with a handle."""

def read_words(
    text_handle: int,
    text: str,
    page_box: Rectangle,
    vertical_rules: Sequence[Box],
    settings: dict[str, object],
    /,
) -> list[Word] | None:
    """None unless all the text is upright and at a finite place."""

def images_and_forms(handle_and_is_form: tuple[int, bool], /) -> list[int]:
    """Their handles, in the order of the file."""

def read_paths(
    handle_and_is_form: tuple[int, bool],
    matrix: tuple[float, ...] | None,
    page_top_left: tuple[float, float],
    rules: list[Box],
    read_shape: Callable[[int, Rectangle, bool], None],
    settings: dict[str, object],
    /,
) -> None:
    """Adds the thin paths to `rules`, and gives each shape that may hold some to `read_shape`."""

def merge_rules(
    rules: list[Box], snap_pt: float, join_pt: float, edge_class: type[Edge], /
) -> tuple[list[Edge], list[Edge]] | None:
    """The horizontal and the vertical edges. None unless every rule is at a finite place."""

def cells_with(
    words: list[Word],
    xs: list[float],
    ys: list[float],
    network: Network,
    cell_class: type[Cell],
    box_class: type[Box],
    /,
) -> list[Cell] | None:
    """The cells between these lines, with their words. None unless every edge is finite."""

def lines_of(
    words: list[Word], reach_in_heights: float, by_bottom: bool, /
) -> list[list[Word]]: ...
def run_ends(line: list[Word], characters: float, heights: float, /) -> list[int]: ...
