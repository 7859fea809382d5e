"""Parts a table row into drafts: each result with its limit, its ratio and its inputs."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.readings.columns import KDB_THRESHOLDS
from rfaudit_ingest.readings.model import (
    CONDUCTED_ROLES,
    POWER_ROLES,
    RADIATED_ROLES,
    Reading,
    Record,
)
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import Dimension

# Two columns that differ in one of these belong to different evaluations.
_SIDES = (
    frozenset({"fcc", "ised", "foreign"}),
    frozenset({"general", "occupational"}),
    frozenset({"one_milliwatt", "sar_based", "mpe_based"}),
)
_AFTERMATH = (Role.RATIO, Role.MARGIN, Role.ESTIMATED_SAR, Role.ALLOWED_GAIN)
_NOT_INPUTS = frozenset(
    {
        None,
        Role.RESULT,
        Role.LIMIT,
        Role.SUM_TERM,
        Role.SUM_DIVISOR,
        Role.SUM_TOTAL,
        Role.SUM_LIMIT,
        *_AFTERMATH,
    }
)
_FIELDS = (Dimension.ELECTRIC_FIELD, Dimension.MAGNETIC_FIELD)
_UNCHAINED = {Role.CHAIN_POWER: Role.POWER, Role.CHAIN_GAIN: Role.GAIN}

Pair = tuple[Reading | None, Reading | None]


def drafts_of_row(record: Record) -> list[Draft]:
    results = [r for r in record.all(Role.RESULT) if "foreign" not in r.tags]
    limits = [r for r in record.all(Role.LIMIT) if "foreign" not in r.tags]
    if record.has(POWER_ROLES) and any(result.dimension not in _FIELDS for result in results):
        # A field worked out from a power is only a step towards the density.
        results = [result for result in results if result.dimension not in _FIELDS]
    results.sort(key=lambda result: result.unit == "uT" and all(x.unit != "uT" for x in limits))
    pairs, restated = _pair_off(results, limits, record)
    drafts = [_draft(result, limit, record) for result, limit in pairs]
    for reading in restated:
        owners = [
            d
            for d in drafts
            if (d.result or reading).dimension is reading.dimension
            and not differ(reading.tags, d.tags)
        ]
        if owners:
            min(owners, key=lambda d: abs(_column(d) - reading.column)).extras.append(reading)
    for limit in limits:
        # A charger's table prints the limit and half of it.
        owner = next((d for d in drafts if d.limit and d.limit.dimension is limit.dimension), None)
        if owner and limit.dimension in _FIELDS and all(d.limit is not limit for d in drafts):
            owner.extras.append(limit)
    allowed = record.all(Role.ALLOWED_GAIN)
    allowed = [gain for gain in allowed if "density" in gain.tags] or allowed
    for gain in allowed:
        dense = [
            d
            for d in drafts
            if d.result and d.result.dimension is Dimension.DENSITY and "ised" not in d.tags
        ]
        if (
            dense
            and gain.unit == "dBi"
            and not gain.tags & {"ised", "eirp", "erp"}
            and len(allowed) == 1
        ):
            inputs = [
                r
                for r in dense[0].inputs
                if r.role not in RADIATED_ROLES | {Role.GAIN, Role.CHAIN_GAIN}
            ]
            drafts.append(
                replace(dense[0], result=gain.as_role(Role.RESULT), inputs=inputs, extras=[])
            )
    for reading in record.all(*_AFTERMATH):
        if any(draft.result and reading.is_same_print(draft.result) for draft in drafts):
            continue
        owners = [draft for draft in drafts if not differ(reading.tags, draft.tags)]
        for_gain = [d for d in owners if d.result and d.result.unit == "dBi"]
        direct = [
            d
            for d in owners
            if d.result is None or _limit_dimension(d.result) is d.result.dimension
        ]
        owners = (for_gain if reading.role is Role.ALLOWED_GAIN else direct) or direct or owners
        if owners:
            min(owners, key=lambda d: _steps_after(_column(d), reading.column)).extras.append(
                reading
            )
    return drafts


def differ(first: frozenset[str], second: frozenset[str]) -> bool:
    chains = [{tag for tag in tags if tag.startswith("chain:")} for tags in (first, second)]
    if all(chains) and chains[0] != chains[1]:
        return True
    return any(first & side and second & side and not first & second & side for side in _SIDES)


def _column(draft: Draft) -> int:
    return max(reading.column for reading in (draft.result, draft.limit) if reading)


def _steps_after(column: int, other: int) -> float:
    """Columns to the right are nearer than columns to the left."""
    return other - column if other >= column else 1.5 * (column - other)


def _limit_dimension(result: Reading) -> Dimension:
    is_solved_for = result.dimension is Dimension.LENGTH or result.unit in ("dBi", "dBd")
    return Dimension.DENSITY if is_solved_for else result.dimension


def _pair_off(
    results: list[Reading], limits: list[Reading], record: Record
) -> tuple[list[Pair], list[Reading]]:
    pairs: list[Pair] = []
    restated = []
    for result in results:
        suited = [
            x
            for x in limits
            if x.dimension is _limit_dimension(result) and not differ(result.tags, x.tags)
        ]
        peers = [
            r
            for r in results
            if r.dimension is result.dimension and not differ(r.tags, result.tags)
        ]
        if (
            len(peers) == len(suited) > 1
            and all(r.unit == result.unit for r in peers)
            and result.dimension not in _FIELDS
            and result.dimension is not Dimension.RATIO
        ):
            suited = [suited[peers.index(result)]]
        limit = min(
            suited, key=lambda x, result=result: _limit_rank(x, result, record), default=None
        )  # type: ignore[misc]
        if any(_repeats(result, limit, pair) for pair in pairs):
            restated.append(result)
        else:
            pairs.append((result, limit))
    for limit in sorted(
        limits, key=lambda x: ("header" in x.tags or _is_interim(x, record), -x.column)
    ):
        used = [
            other for _, other in pairs if other is not None and other.dimension is limit.dimension
        ]
        if any(not _is_other_side(limit, other) for other in used):
            continue
        shared = [
            r
            for r, x in pairs
            if r is not None and r.dimension is limit.dimension and not differ(r.tags, limit.tags)
        ]
        if shared:
            pairs.append((shared[0], limit))
        elif limit.dimension is Dimension.POWER or not results:
            pairs.append((None, limit))
    return pairs, restated


def _is_other_side(limit: Reading, other: Reading) -> bool:
    return differ(limit.tags, other.tags) or ("ised" in limit.tags) != ("ised" in other.tags)


def _is_interim(limit: Reading, record: Record) -> bool:
    """ "Limit at 10 mm" beside "Limit at 15 mm" is a step towards the one that applies."""
    return any(character.isdigit() for character in limit.label) and len(record.all(Role.LIMIT)) > 1


def _limit_rank(
    limit: Reading, result: Reading, record: Record
) -> tuple[bool, ...] | tuple[float, ...]:
    is_extremity = (
        "extremity" in (record.tags | record.context.tags | result.tags)
        and "body" not in result.tags
    )
    is_wrong_mass = (
        limit.value in KDB_THRESHOLDS and (limit.value > min(KDB_THRESHOLDS)) != is_extremity
    )
    is_half = any(
        fit.agree(limit, other) is False
        and other.unit == limit.unit
        and abs(other.value - 2 * limit.value) < 0.01 * other.value
        for other in record.all(Role.LIMIT)
    )
    return (
        limit.source is not result.source,
        is_half and limit.dimension in _FIELDS,
        is_wrong_mass,
        limit.unit != result.unit,
        ("ised" in limit.tags) != ("ised" in result.tags),
        _steps_after(result.column, limit.column),
    )


def _repeats(result: Reading, limit: Reading | None, pair: Pair) -> bool:
    """The same result in a second unit, with no rule of its own."""
    other, other_limit = pair
    if other is None or other.dimension is not result.dimension or other.unit == result.unit:
        return False
    if differ(result.tags, other.tags) or "ised" in result.tags - other.tags:
        return False
    if limit is None or other_limit is None or limit is other_limit:
        return limit is other_limit
    return fit.agree(limit, other_limit) and not _is_other_side(limit, other_limit)


def _draft(result: Reading | None, limit: Reading | None, record: Record) -> Draft:
    tags = frozenset().union(*(reading.tags for reading in (result, limit) if reading))
    is_per_chain = any(tag.startswith("chain:") for tag in tags)
    inputs = [
        reading.as_role(_UNCHAINED[reading.role])
        if is_per_chain and reading.role in _UNCHAINED
        else reading
        for reading in record.readings
        if reading.role not in _NOT_INPUTS
        and "aside" not in reading.tags
        and not differ(reading.tags, tags)
    ]
    own = {reading.column for reading in (result, limit) if reading}
    draft = Draft(Method.FCC_MPE, record, result, limit, inputs, record.subject, tags)
    for role in (Role.DISTANCE, Role.FREQUENCY):
        _keep_one(draft, role, own)
    _tell_erp_from_eirp(draft)
    return draft


def _tell_erp_from_eirp(draft: Draft) -> None:
    """A column headed "EIRP (ERP)" holds the one or the other, band by band."""
    conducted = draft.all(*CONDUCTED_ROLES)
    for index, reading in enumerate(draft.inputs):
        if reading.role is Role.EIRP and reading.tags >= {"eirp", "erp"}:
            erp = reading.as_role(Role.ERP)
            if any(fit.follows_from(draft, erp, power) for power in conducted):
                draft.inputs[index] = erp


def _keep_one(draft: Draft, role: Role, own_columns: set[int]) -> None:
    """Of several distances in a row, the one in the result's own header, or that it follows from."""
    several = draft.all(role)
    if len(several) < 2:
        return
    rest = [reading for reading in draft.inputs if reading.role is not role]
    draft.inputs = rest

    def rank(reading: Reading) -> tuple[bool, bool, bool, int]:
        is_metric = reading.unit not in ("in", "ft")
        return (
            reading.column in own_columns,
            fit.result_fits(draft.having([reading])),
            is_metric,
            reading.column,
        )

    best = max(several, key=rank)
    if not any(rank(best)[:2]) and not all(fit.agree(best, other) for other in several):
        best.tags |= {"doubtful"}
    draft.inputs = [*rest, best]
