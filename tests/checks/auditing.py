"""Builds small text exhibits, and audits them through the whole pipeline."""

from rfaudit.pipeline import ReadOptions, audit_content
from rfaudit_warehouse.records import Severity, Status

MPE = "RF exposure evaluation, 47 CFR 1.1310"
KDB = "SAR test exclusion, KDB 447498 D01 v06"


def audit(text, vocabulary=""):
    return audit_content(text.encode(), "exhibit.md", ReadOptions(vocabulary=vocabulary))


def lines(*parts):
    return "\n".join(parts) + "\n"


def table(header, *rows):
    """A pipe table, from rows such as "BLE | 2480 | 2.51"."""
    rule = " | ".join("---" for _ in header.split("|"))
    return "\n" + lines(*(f"| {row} |" for row in (header, rule, *rows)))


def density_list(*inputs, density, frequency="2437 MHz", distance="20 cm", limit="1.0 mW/cm²"):
    return lines(
        MPE,
        f"Frequency: {frequency}",
        *inputs,
        f"Distance: {distance}",
        f"Power density: {density}",
        f"Limit: {limit}",
    )


def exclusion_list(*inputs, value, frequency="2480 MHz", distance="5 mm"):
    return lines(
        KDB,
        f"Frequency: {frequency}",
        *inputs,
        f"Separation distance: {distance}",
        f"Calculated value: {value}",
        "Exclusion threshold: 3.0",
    )


def errors(result):
    return [f for f in result.assessment.findings if f.severity is not Severity.NOTE]


def codes(result):
    return [finding.code for finding in result.assessment.findings]


def told(result):
    """What the audit said, for the message of a failed assertion."""
    assessment = result.assessment
    return lines(
        f"{assessment.status} {assessment.reason or ''}",
        *(f"{finding.code}: {finding.message}" for finding in assessment.findings),
        *(f"gap: {gap.reason} [{gap.text}]" for gap in assessment.gaps),
        *(
            f"{row.method}: " + ", ".join(f"{f.role}={f.value:g}{f.unit}" for f in row.figures)
            for row in result.exhibit.evaluations
        ),
    )


def consistent(text):
    """The audit of an exhibit that must be consistent."""
    result = audit(text)
    assert result.assessment.status is Status.CONSISTENT, told(result)
    return result


def only_error(text):
    """The finding of an exhibit that must have exactly one error."""
    result = audit(text)
    assert len(errors(result)) == 1, told(result)
    return errors(result)[0]


def questions(result):
    return [gap for gap in result.assessment.gaps if gap.suspected]


def only_question(text):
    """The question of an exhibit that must have exactly one, and no error."""
    result = audit(text)
    assert result.assessment.status is Status.INCOMPLETE, told(result)
    assert len(questions(result)) == 1, told(result)
    return questions(result)[0]
