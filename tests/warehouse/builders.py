"""Records for the warehouse's tests."""

import datetime
import hashlib
from dataclasses import replace

from rfaudit_warehouse import declared as d
from rfaudit_warehouse import records as r
from rfaudit_warehouse.parts import join_assessments, join_exhibits
from rfaudit_warehouse.provenance import SeenFile, Versions
from rfaudit_warehouse.store import Warehouse

VERSIONS = Versions(reader=3, rules=4, vocabulary_sha256="words")


def sha(name):
    return hashlib.sha256(str(name).encode()).hexdigest()


def figure(role, value, unit="", top=100.0, **more):
    step = 10.0 ** -len(str(value).partition(".")[2])
    box = r.Box(50.1, top, 80.7, top + 9.3)
    return r.Figure(role, value, unit, str(value), step, 2, box, **more)


def full_audit(name="full", fcc_id="2ZZAB-X1", text='it\'s "802.11b"; π\\'):
    """A file of one document, in which nearly no field has its default."""
    odd = r.Figure(
        r.Role.BAND, 2412, "MHz", text, 1, 1, None, text, r.Origin.SCOPE, 2462, True, True
    )
    result = figure(r.Role.RESULT, 0.0997, "mW/cm2")
    power = figure(r.Role.POWER, 14.0, "dBm")
    terms = (
        r.SumTerm(figure(r.Role.SUM_TERM, 0.1), figure(r.Role.SUM_DIVISOR, 0.6)),
        r.SumTerm(figure(r.Role.SUM_TERM, 0.2)),
    )
    total = figure(r.Role.SUM_TOTAL, 0.37)
    unread, settled = r.Gap(3, "unread", text, r.Box(1, 2, 3, 4)), r.Gap(1, "settled")
    identity = r.Identity(
        *(fcc_id, ("2ZZAB-X2",), ("ZZM-A", "ZZM-B"), "1234A-X1", text, "Hub", "X1"),
        *("Acme Test Labs, Inc.", "R-1", datetime.date(2023, 5, 17), (r.Citation.FCC_MPE,)),
        *(r.DeviceClass.MOBILE, r.Tier.OCCUPATIONAL),
    )
    evaluations = (
        r.Evaluation(
            r.Method.FCC_MPE, 2, text, (odd, power, result), "wifi", r.Tier.GENERAL, True, False
        ),
        r.Evaluation(r.Method.FIELD, 3, "", ()),
    )
    sums = (
        r.Sum(2, text, terms, total, figure(r.Role.SUM_LIMIT, 1.0), True, True, 2),
        r.Sum(3, "", (), total, separation=(figure(r.Role.PEAK_SPACING, 80, "mm"),)),
    )
    findings = (
        r.Finding(
            *("AR09", "result", r.Severity.ERROR, 2, text, "OET 65", result, 0.00997, 0.009, 0.01),
            *("S = P/A", "a decimal place", r.Direction.OVERSTATES, True, True, 0),
            *((power, odd), (total,)),
        ),
        r.Finding("NT01", "margin", r.Severity.NOTE, 1, "Thin.", ""),
    )
    recomputed = r.Recomputation(
        *(2412, (2412, 2462), 25.12, 3.0, 50.12, 20, 0.1 + 0.2, r.Tier.OCCUPATIONAL),
        *(0.0997, "mW/cm2", 1.0, 5e-324, 5.0, "mW/cm2", float("inf")),
    )
    return r.Audit(
        sha(name),
        r.Exhibit(identity, 7, evaluations, sums, (settled, unread, unread), "other", True),
        r.Assessment(
            r.Status.FLAGGED,
            text,
            (recomputed, r.Recomputation()),
            findings,
            (unread, unread, r.Gap(2, "no gain")),
        ),
        hit_limit=True,
    )


def parted_audit(name="parted"):
    """A file of two parts, which sets every field that `full_audit` leaves."""
    full = full_audit(name)
    exhibit, assessment = full.exhibit, full.assessment
    suspected = assessment.findings[0]
    qualifiers = frozenset({r.Qualifier.PEAK, r.Qualifier.MEASURED})
    bound = replace(suspected.figure, binding=r.Binding.ARITHMETIC, qualifiers=qualifiers)
    question = r.Gap(2, "Why?", "0.0997", bound.box, replace(suspected, code="AR08", figure=bound))
    ledger = (
        r.LedgerEntry(
            2,
            bound.box,
            "50 %",
            "η",
            r.Place.RESULT_TABLE,
            evaluation_indexes=(0, 1),
            value=50,
            unit="%",
        ),
        r.LedgerEntry(1, None, "2023", "", r.Place.TEXT, r.Account.NOT_A_QUANTITY, "a year"),
    )
    exhibit = replace(exhibit, ledger=ledger, overwritten=(r.Overwrite(2, bound.box, "1", "4"),))
    exhibit = replace(exhibit, skipped=(r.Skip(4, "a photo", bound.box), r.Skip(5, "blank")))
    closed = r.SettledGap("0123456789ab", exhibit.gaps[0])
    asked = replace(assessment, gaps=(*assessment.gaps, question), settled=(closed,))
    other = replace(exhibit.identity, fcc_id="2ZZCD-Y2", lab="Other Labs")
    radio = d.Radio("wifi", "802.11b", (2412, 2462))
    declared = d.Declarations(
        d.DocumentKind.TEST_REPORT,
        (
            d.Declared(
                d.Quantity.POWER, bound, radio, d.Basis.ERP, d.Detector.PEAK, True, True, 1, 3
            ),
            d.Declared(d.Quantity.GAIN, bound),
        ),
        (
            d.Remark(d.Topic.RADIO, 2, bound.box, "DTS", radio),
            d.Remark(d.Topic.FCC_ID, 1, None, ""),
        ),
        (d.Unread(3, "a scan"), d.Unread(4, "elsewhere", d.Quantity.POWER)),
    )
    parts = (
        r.Part("pages 1-7", "", 1, 7, exhibit.identity, "other", True, declared),
        r.Part("a.pdf, pages 2-8", "a.pdf", 2, 7, other, "other", True),
    )
    joined = join_exhibits(
        [
            replace(exhibit, identity=p.identity, parts=(p,), declarations=p.declarations)
            for p in parts
        ]
    )
    clean = replace(assessment, status=r.Status.INCOMPLETE, findings=())
    return replace(full, exhibit=joined, assessment=join_assessments(joined, [clean, asked]))


def empty_audit(name, status=r.Status.UNREADABLE):
    return r.Audit(sha(name), r.Exhibit(), r.Assessment(status))


def store(path, audits, files=None):
    if files is None:
        files = [SeenFile(audit.sha256, f"exhibits/{audit.sha256[:8]}.pdf") for audit in audits]
    with Warehouse(path, create=True) as warehouse:
        run = warehouse.start_run("audit", "0.1.0", VERSIONS)
        warehouse.store(run, audits, files)
        warehouse.finish_run(run)
    return path
