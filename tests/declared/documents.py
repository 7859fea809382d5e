"""Constructed documents of a filing, as transcriptions."""

from rfaudit.pipeline import ReadOptions, audit_content

COVER = """FCC TEST REPORT
Report No.: TR-2601
Applicant: Example Devices
FCC ID: 2ZZAB-X1
Standard: FCC Part 15 Subpart C, ANSI C63.10
Tests: radiated emission, conducted emission, spurious, band edge, occupied bandwidth"""


def declarations(*pages, vocabulary=""):
    data = "\f".join(pages).encode()
    return audit_content(data, "a.md", ReadOptions(vocabulary=vocabulary)).exhibit.declarations


def report(*pages, described=""):
    return declarations(COVER, f"2.1 General Description\n\n{described}", *pages)


def table(*rows):
    """Cells are parted by bars. "<" is merged with the cell to its left, "^" with the one above."""
    cells = [[cell.strip() for cell in row.split("|")] for row in rows]

    def span(rest, mark):
        return 1 + next((i for i, cell in enumerate(rest) if cell != mark), len(rest))

    html = ""
    for y, row in enumerate(cells):
        html += "<tr>"
        for x, cell in enumerate(row):
            if cell not in ("<", "^"):
                across, down = span(row[x + 1 :], "<"), span([r[x] for r in cells[y + 1 :]], "^")
                html += f'<td colspan="{across}" rowspan="{down}">{cell}</td>'
        html += "</tr>\n"
    return f"\n\n<table>\n{html}</table>\n\n"


def values(declared, quantity):
    return sorted(each.figure.value for each in declared.figures if each.quantity == quantity)


def one(declared, value):
    (found,) = (each for each in declared.figures if each.figure.value == value)
    return found


def radios_of(declared):
    return [each.radio for each in declared.remarks if each.topic == "radio"]
