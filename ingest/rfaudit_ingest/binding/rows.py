"""The results of a table row, and the options that its cells give for their inputs."""

from __future__ import annotations

from collections import defaultdict

from rfaudit_ingest.binding.calculation import Calculation
from rfaudit_ingest.binding.claims import Claims
from rfaudit_ingest.binding.figures import agrees_with_any, is_printed_among, sole_figure
from rfaudit_ingest.binding.inputs import SLOTS, Slot
from rfaudit_ingest.binding.options import Choice
from rfaudit_ingest.binding.pairs import (
    is_for_same_position,
    limit_dimension,
    pair_off,
    steps_between,
)
from rfaudit_ingest.candidates.model import (
    CONDUCTED_ROLES,
    DERIVED_ROLES,
    FIELD_DIMENSIONS,
    GAIN_ROLES,
    POWER_ROLES,
    RADIATED_ROLES,
    SAR_ROLES,
    SCALING_ROLES,
    Candidate,
    Statement,
)
from rfaudit_ingest.text.concepts import NO_TAGS, Concept, Cue, differ, ports_in
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import Dimension

_SLOTS_IN_ROW = {
    role: slot for role, slot in SLOTS.items() if slot is not Slot.LIMIT
} | dict.fromkeys(
    (Role.TEST_DISTANCE, Role.NEAR_FIELD_EDGE, Role.BAND, *SAR_ROLES, *SCALING_ROLES), Slot.FACTOR
)
_UNCHAINED: dict[Role | None, Role] = {Role.CHAIN_POWER: Role.POWER, Role.CHAIN_GAIN: Role.GAIN}


def results_of_row(row: Statement, claims: Claims) -> list[Calculation]:
    """Each result with its limit and what is derived from it, but not yet with inputs."""
    limits = [c for c in row.all(Role.LIMIT) if not c.has(Concept.FOREIGN, Cue.ASIDE)]
    results = [c for c in row.all(Role.RESULT) if not c.has(Concept.FOREIGN)]
    # Beside a result, a "limit" that is the row's power again is the maker's own.
    limits = [
        c
        for c in limits
        if not (
            results
            and c.dimension is Dimension.POWER
            and agrees_with_any(c, row.all(*CONDUCTED_ROLES))
        )
    ]
    fields = [c for c in results if c.dimension in FIELD_DIMENSIONS]
    has_density = any(c.dimension is Dimension.DENSITY for c in results)
    steps = fields if has_density or (row.has(POWER_ROLES) and len(fields) < len(results)) else []
    if claims.may_apply(Method.EU_FIELD):
        steps = [step for step in steps if all(c.dimension is not step.dimension for c in limits)]
    results = [result for result in results if result not in steps]
    if all(limit.unit != "uT" for limit in limits):
        results.sort(key=lambda result: result.unit == "uT")
    pairs, restated = pair_off(results, limits, row)
    if has_density and all(limit.dimension is not Dimension.DENSITY for limit in limits):
        # A "1 mW" may be the density's own limit, with its unit cut short.
        pairs = [pair for pair in pairs if pair.result or (pair.limit and pair.limit.value != 1)]
    found = [_bare(result, limit, row) for result, limit in pairs]
    for result in restated:
        _attach([each for each in found if each.has_result_in(result.dimension)], result)
    for step in steps:
        _attach([each for each in found if each.has_result_in(Dimension.DENSITY)], step)
    for limit in limits:
        if limit.dimension in FIELD_DIMENSIONS and all(each.limit is not limit for each in found):
            _attach([each for each in found if each.has_limit_in(limit.dimension)][:1], limit)
    found += _for_allowed_gain(row, found)
    for derived in row.all(*DERIVED_ROLES):
        if not derived.has(Cue.ASIDE) and not is_printed_among(
            derived, (each.anchor for each in found)
        ):
            _attach(_owners(derived, found), derived)
    return found


def _bare(result: Candidate | None, limit: Candidate | None, row: Statement) -> Calculation:
    tags = NO_TAGS.union(*(each.tags for each in (result, limit) if each))
    return Calculation(row, result, limit, row.subject, tags)


def _attach(owners: list[Calculation], candidate: Candidate) -> None:
    """To the nearest of them that is not for another regulator, tier or port."""

    def steps_from(owner: Calculation) -> float:
        last_column = max(each.column for each in (owner.result, owner.limit) if each)
        return steps_between(last_column, candidate.column)

    if owners := [each for each in owners if not differ(candidate.tags, each.tags)]:
        min(owners, key=steps_from).references.append(candidate)


def _owners(derived: Candidate, found: list[Calculation]) -> list[Calculation]:
    """A ratio or a margin is that of a result that is compared directly, if there is one."""
    found = [each for each in found if not differ(derived.tags, each.tags)]
    gains = [
        each for each in found if each.anchor.unit == "dBi" and derived.role is Role.ALLOWED_GAIN
    ]
    direct = [each for each in found if limit_dimension(each.anchor) is each.anchor.dimension]
    return gains or direct or found


def _for_allowed_gain(row: Statement, found: list[Calculation]) -> list[Calculation]:
    """The gain that the FCC's density limit allows is a result of its own."""
    gains = row.all(Role.ALLOWED_GAIN)
    gains = [gain for gain in gains if gain.has(Concept.DENSITY)] or gains
    if (
        len(gains) != 1
        or gains[0].unit != "dBi"
        or gains[0].has(Concept.ISED, Concept.EIRP, Concept.ERP)
    ):
        return []
    densities = [each for each in found if each.has_result_in(Dimension.DENSITY)]
    return [
        Calculation(row, gains[0].as_role(Role.RESULT), each.limit, each.subject, each.tags)
        for each in densities
        if Concept.ISED not in each.tags
    ][:1]


def choices_in_row(calculation: Calculation) -> dict[Slot, list[Choice]]:
    """Every cell is an input, unless the row has several distances or frequencies."""
    cells: dict[Slot, list[Candidate]] = defaultdict(list)
    is_for_one_port = bool(ports_in(calculation.tags))
    for cell in calculation.statement.candidates:
        slot = _SLOTS_IN_ROW.get(cell.role)
        is_other_power = cell.has(Cue.ASIDE) and not cell.has(Concept.PEAK)
        if (
            slot is None
            or is_other_power
            or cell.has(Cue.NOMINAL)
            or differ(cell.tags, calculation.tags)
        ):
            continue
        if (
            calculation.method is not Method.FCC_MAX_GAIN
            or cell.role not in RADIATED_ROLES | GAIN_ROLES
        ):
            # To the result for one port, that port's power and gain are the whole.
            is_whole = is_for_one_port and cell.role in _UNCHAINED
            cells[slot].append(cell.as_role(_UNCHAINED[cell.role]) if is_whole else cell)
    return {slot: _choices(slot, found, calculation) for slot, found in cells.items()}


def _choices(slot: Slot, cells: list[Candidate], calculation: Calculation) -> list[Choice]:
    if slot in (Slot.DISTANCE, Slot.FREQUENCY) and len(cells) > 1:
        judged = [each for each in (calculation.result, calculation.limit) if each]
        own = [
            c
            for c in cells
            if any(c.column == j.column or is_for_same_position(c, j) for j in judged)
        ]
        ranked = own[:1] or sorted(cells, key=lambda c: (c.unit in ("in", "ft"), -c.column))
        return [Choice([[cell] for cell in ranked], has_leader=sole_figure(ranked) is not None)]
    # A column headed "EIRP (ERP)" holds the one or the other, band by band.
    either = [c for c in cells if c.role is Role.EIRP and c.tags >= {Concept.EIRP, Concept.ERP}]
    peaks = [cell for cell in cells if cell.has(Cue.ASIDE)]
    choices = [Choice([[cell for cell in cells if cell not in either + peaks]])]
    choices += [Choice([either, [cell.as_role(Role.ERP) for cell in either]])] * bool(either)
    return choices + [Choice([[], peaks])] * bool(peaks)
