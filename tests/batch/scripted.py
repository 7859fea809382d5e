"""A reader that does what each file tells it to, and the command line with that reader in place.

A file's first word is the behaviour. The rest only makes its content distinct.
"""

import ctypes
import hashlib
import os
import re
import signal
import sys
import time
from pathlib import Path

from rfaudit import pipeline
from rfaudit.batch.deadline import exit_after
from rfaudit_checks.assess import assess
from rfaudit_warehouse.records import (
    Audit,
    Box,
    Evaluation,
    Exhibit,
    Figure,
    Gap,
    Identity,
    Method,
    Origin,
    Role,
)

LOG_VARIABLE = "SCRIPTED_READER_LOG"
PRELOADS = ("tests.batch.scripted",)
HOG_SECONDS = 60  # it is killed long before
SLOW_SECONDS = 1
LEAKED = []
ACTIVE_TEXT = "=1+1 [bold]\x1b[2J\u202e"
# Power in mW and the density printed for it. At 20 cm and 0 dBi, 100 mW gives 0.0199 mW/cm2.
CALCULATIONS = {"wrong": (100, 0.1989), "over": (10_000, 0.1989)}
CLEAN = (100, 0.0199)


def audit_content(data, name, options):
    behaviour = data.decode().split()[0]
    with Path(os.environ[LOG_VARIABLE]).open("a", encoding="utf-8") as log:
        print(os.getpid(), os.getppid(), name, file=log)
    sha256 = hashlib.sha256(data).hexdigest()
    if behaviour == "corrupt" or (behaviour == "text" and name.endswith(".pdf")):
        return pipeline.unreadable(sha256, "not a PDF")
    _misbehave(behaviour)
    exhibit = _exhibit(behaviour)
    return Audit(sha256, exhibit, assess(exhibit))


def _misbehave(behaviour):
    match behaviour:
        case "wait":
            while not Path(os.environ[LOG_VARIABLE]).with_name("go").exists():
                time.sleep(0.02)
        case "slow":
            time.sleep(SLOW_SECONDS)
        case "leak":
            LEAKED.append(b"x" * 120_000_000)
            time.sleep(0.3)  # long enough for its memory to be sampled
        case "spin":
            re.match(r"(a+)+$", "a" * 64 + "b")
        case "segfault":
            ctypes.string_at(0)
        case "killed":
            os.kill(os.getpid(), signal.SIGKILL)
        case "terminated":
            os._exit(1)  # as Windows shows a process that was ended from outside
        case "overrun":
            with exit_after(0.05):
                _misbehave("spin")
        case "hog":
            ballast = b"x" * 300_000_000
            time.sleep(HOG_SECONDS)
            del ballast
        case "raise":
            raise KeyError("no such role")
        case "noisy":
            print("noise", flush=True)
            print("noise", file=sys.stderr, flush=True)


def _exhibit(behaviour):
    power_mw, density = CALCULATIONS.get(behaviour, CLEAN)
    figures = [
        (Role.FREQUENCY, 2462, "MHz", 0),
        (Role.POWER, power_mw, "mW", 0),
        (Role.GAIN, 0, "dBi", 0),
        (Role.DISTANCE, 20, "cm", 0),
        (Role.RESULT, density, "mW/cm2", 0.0001),
        (Role.LIMIT, 1, "mW/cm2", 0),
    ]
    is_scan = behaviour == "scan"
    row = Evaluation(
        Method.FCC_MPE,
        page=2,
        label=ACTIVE_TEXT if behaviour == "active" else "802.11b",
        figures=tuple(
            Figure(
                role,
                float(value),
                unit,
                str(value),
                step,
                page=2,
                box=Box(50.0 * column, 100.0, 50.0 * column + 30, 110.0),
                origin=Origin.ASSUMED if is_scan and role is Role.DISTANCE else Origin.ROW,
                is_ocr=is_scan,
            )
            for column, (role, value, unit, step) in enumerate(figures)
        ),
        claims_pass=True,
    )
    gap_text = {"gap": "S = 0.42 mW/cm2", "active": ACTIVE_TEXT}.get(behaviour)
    gaps = (Gap(3, "A result belongs to no row", gap_text),) if gap_text else ()
    identity = Identity(
        fcc_id=None if behaviour == "nameless" else "2ZZAB-X1",
        applicant=ACTIVE_TEXT if behaviour == "active" else None,
    )
    return Exhibit(identity, 3, (row,), gaps=gaps)


def main():
    from rfaudit import cli
    from rfaudit.batch import journal, supervisor
    from rfaudit_warehouse.store import Warehouse

    def announced(*arguments, store=Warehouse.store):
        store(*arguments)
        Path(os.environ[LOG_VARIABLE]).with_name("committed").touch()

    Warehouse.store = announced
    pipeline.audit_content = audit_content
    supervisor.PRELOADS = PRELOADS
    journal.COMMIT_AUDITS = 5
    cli.main()
