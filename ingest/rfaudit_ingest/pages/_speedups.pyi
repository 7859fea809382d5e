"""Built from `ingest/speedups`. A handle is the address of something that pdfium has loaded."""

from collections.abc import Callable, Sequence

from rfaudit_ingest.pages.characters import Run, Span, Style
from rfaudit_ingest.pages.frames import Rectangle
from rfaudit_ingest.pages.model import Word
from rfaudit_warehouse.records import Box

def bind(address_of_function: Callable[[str], int], /) -> None:
    """Finds pdfium's functions by name. It must come before any other call."""

def read_runs(
    text_page: int,
    text: str,
    blanks: str,
    page_box: Rectangle,
    gap_range_pt: tuple[float, float],
    add_style: Callable[[tuple[float, ...], float, float, float, bytes], Style | None],
    add_run: Callable[[Style, Span], None],
    /,
) -> None:
    """Adds each run to its style: itself, or by `add_run` if it is turned or in a symbol font."""

def join_runs(
    runs: tuple[Run, ...],
    baseline: float,
    vertical_rules: Sequence[Box],
    proportions: tuple[float, float, float, float, float, float, float],
    raised_characters: str,
    is_ruled_off: Callable[[float, float, float, Sequence[Box]], bool],
    shown: Callable[[str], str],
    word_class: type[Word],
    /,
) -> list[Word]:
    """The words of a line whose runs are in order."""

def images_and_forms(handle_and_is_form: tuple[int, bool], /) -> list[int]: ...
def read_paths(
    handle_and_is_form: tuple[int, bool],
    matrix: tuple[float, ...] | None,
    min_length_max_thickness_white_level_and_segments: tuple[float, float, int, int],
    top_left: tuple[float, float],
    box_class: type[Box],
    rules: list[Box],
    read_shape: Callable[[int, Rectangle, bool], None],
    /,
) -> None:
    """Adds the thin paths to `rules`, and gives each shape that may hold some to `read_shape`."""
