"""Build ruled tables from a page's edges and words."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import groupby, pairwise
from operator import attrgetter

from rfaudit_ingest.pages.frames import area, enclosing, holds_centre, new_box
from rfaudit_ingest.pages.model import Cell, Grid, Word
from rfaudit_ingest.pages.rules import TOUCH_PT, Edge, Network, connected_networks
from rfaudit_warehouse.records import Box

MIN_OPEN_CELL_PT = 8.0  # rules that overshoot the last border by this much enclose more cells
FRAME_MIN_HEIGHT = 0.4  # of the page: a full-width cell this tall is a frame around the text
MAX_SLOTS = 40_000  # a finer mesh is a plot or a drawing
SLIVER_PT = 6.0
MIN_FILLED_CELLS = 2
SAME_LINE_OVERLAP = 0.5  # of a word's height


def find_grids(edges: Network, words: list[Word], page_height: float) -> list[Grid]:
    """The ruled tables from top to bottom. A word belongs to the innermost table around it."""
    lattices = [_Lattice(network) for network in connected_networks(edges)]
    grids: list[Grid] = []
    for lattice in sorted(lattices, key=lambda lattice: area(lattice.box)):
        if not MIN_FILLED_CELLS <= lattice.row_count * lattice.column_count <= MAX_SLOTS:
            continue
        cells = _without_slivers(lattice.filled_cells(words), lattice)
        inner = [grid.box for grid in grids if holds_centre(lattice.box, grid.box)]
        for part in _without_frames(cells, lattice, inner, page_height):
            if len([cell for cell in part if cell.words]) >= MIN_FILLED_CELLS:
                grids.append(_compacted(part))
    return sorted(grids, key=lambda grid: (grid.box.top, grid.box.x0))


def rules_outside(edges: Network, grids: list[Grid]) -> list[Box]:
    return [
        Box(start, y, end, y)
        for y, start, end in edges.horizontals
        if not any(
            grid.box.top - TOUCH_PT <= y <= grid.box.bottom + TOUCH_PT
            and grid.box.x0 <= (start + end) / 2 <= grid.box.x1
            for grid in grids
        )
    ]


def in_reading_order(words: list[Word]) -> list[Word]:
    lines: list[list[Word]] = []
    for word in sorted(words, key=attrgetter("bottom")):
        if lines and lines[-1][0].bottom - word.top > SAME_LINE_OVERLAP * (word.bottom - word.top):
            lines[-1].append(word)
        else:
            lines.append([word])
    return [word for line in lines for word in sorted(line, key=attrgetter("x0"))]


def _is_in_reading_order(words: list[Word]) -> bool:
    for before, after in pairwise(words):
        if after.bottom != before.bottom and after.top + after.bottom < 2 * before.bottom:
            return False  # on one line but not on one baseline, so perhaps not left to right
    return True


class _Lattice:
    """Every row and column line of one network of edges."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.xs = _lines(network.verticals, network.horizontals)
        self.ys = _lines(network.horizontals, network.verticals)
        self.box = Box(self.xs[0], self.ys[0], self.xs[-1], self.ys[-1])
        self.row_count, self.column_count = len(self.ys) - 1, len(self.xs) - 1

    def filled_cells(self, words: list[Word]) -> list[Cell]:
        cells = self._cells_with(words)
        for cell in cells:
            if len(cell.words) > 1 and not _is_in_reading_order(cell.words):
                cell.words = in_reading_order(cell.words)
        return cells

    def _cells_with(self, words: list[Word]) -> list[Cell]:
        cells, owners = self._cells()
        left, top, right, bottom = self.box
        xs, ys = self.xs, self.ys
        for word in words:
            y = (word.top + word.bottom) / 2
            if top < y < bottom and left < (x := (word.x0 + word.x1) / 2) < right:
                owner = owners[bisect_right(ys, y) - 1][bisect_right(xs, x) - 1]
                cells[owner].words.append(word)
        return cells

    def _cells(self) -> tuple[list[Cell], list[list[int]]]:
        """The cells, each grown right and then down to its walls, and the cell of each slot."""
        xs, ys, rows, columns = self.xs, self.ys, self.row_count, self.column_count
        walls = _coverage(self.network.verticals, xs, ys)
        floors = _coverage(self.network.horizontals, ys, xs)
        walls[columns], floors[rows] = [True] * rows, [True] * columns
        owners = [[-1] * columns for _ in range(rows)]
        cells: list[Cell] = []
        for row, slots in enumerate(owners):
            floor = floors[row + 1]
            for column in range(columns):
                if slots[column] >= 0:
                    continue
                right, below = column + 1, row + 1
                if walls[right][row] and floor[column]:
                    slots[column] = len(cells)
                else:
                    while not walls[right][row] and slots[right] < 0:
                        right += 1
                    while not any(floors[below][column:right]) and not any(
                        walls[inner][below] for inner in range(column + 1, right)
                    ):
                        below += 1
                    for covered in owners[row:below]:
                        covered[column:right] = [len(cells)] * (right - column)
                box = new_box((xs[column], ys[row], xs[right], ys[below]))
                cells.append(Cell(row, column, box, [], below - row, right - column))
        return cells, owners


def _lines(parallel: list[Edge], crossing: list[Edge]) -> list[float]:
    """The edges' positions, with an outer border added where the table has none."""
    lines = sorted({edge.position for edge in parallel})
    if len(crossing) > 1:  # one long rule alone is no border: take the second longest
        start = sorted(edge.start for edge in crossing)[1]
        end = sorted(edge.end for edge in crossing)[-2]
    else:
        _, start, end = crossing[0]
    if start < lines[0] - MIN_OPEN_CELL_PT:
        lines.insert(0, start)
    if end > lines[-1] + MIN_OPEN_CELL_PT:
        lines.append(end)
    return lines


def _coverage(edges: list[Edge], lines: list[float], across: list[float]) -> list[list[bool]]:
    """For each line, whether an edge is drawn at the middle of each slot along it."""
    middles = [(before + after) / 2 for before, after in pairwise(across)]
    drawn = {position: [False] * len(middles) for position in lines}
    for position, start, end in edges:
        first, last = bisect_left(middles, start), bisect_right(middles, end)
        drawn[position][first:last] = [True] * (last - first)
    return list(drawn.values())


def _without_slivers(cells: list[Cell], lattice: _Lattice) -> list[Cell]:
    """Drop the empty rows and columns between the two lines of a wide double rule."""
    rows, columns = (
        {index for index, (start, end) in enumerate(pairwise(lines)) if end - start < SLIVER_PT}
        for lines in (lattice.ys, lattice.xs)
    )
    if not rows and not columns:
        return cells
    rows -= {cell.row for cell in cells if cell.words}
    columns -= {cell.column for cell in cells if cell.words}
    return [cell for cell in cells if cell.row not in rows and cell.column not in columns]


def _without_frames(
    cells: list[Cell], lattice: _Lattice, inner_grids: list[Box], page_height: float
) -> list[list[Cell]]:
    """Split the cells at those that frame running text or another table."""
    frames = [
        cell
        for cell in cells
        if cell.column_span == lattice.column_count
        and cell.box.bottom - cell.box.top > FRAME_MIN_HEIGHT * page_height
    ]
    frames += [cell for box in inner_grids for cell in cells if holds_centre(cell.box, box)]
    frame_rows = {row for cell in frames for row in range(cell.row, cell.row + cell.row_span)}
    if not frame_rows:
        return [cells]
    parts = groupby(cells, key=lambda cell: cell.row in frame_rows)
    return [list(part) for is_frame, part in parts if not is_frame]


def _compacted(cells: list[Cell]) -> Grid:
    """Renumber rows and columns, leaving out the lines at which no cell starts."""
    rows = sorted({cell.row for cell in cells})
    columns = sorted({cell.column for cell in cells})
    last_row = max([cell.row + cell.row_span for cell in cells])
    last_column = max([cell.column + cell.column_span for cell in cells])
    if (len(rows), len(columns)) != (last_row, last_column):
        for cell in cells:
            row, column = bisect_left(rows, cell.row), bisect_left(columns, cell.column)
            cell.row_span = bisect_left(rows, cell.row + cell.row_span) - row
            cell.column_span = bisect_left(columns, cell.column + cell.column_span) - column
            cell.row, cell.column = row, column
    return Grid(enclosing([cell.box for cell in cells]), len(rows), len(columns), cells)
