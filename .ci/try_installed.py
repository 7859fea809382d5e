"""Run by check-wheel in a user's folder, after it has audited the samples there."""

import json
import re
import subprocess
import sys
from http.client import HTTPConnection
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit

import rfaudit

checkout = Path(sys.argv[1])
is_pinned = sys.argv[2] == "pinned"
problems = []


def by_name(path, key):
    records = map(json.loads, Path(path).read_text(encoding="utf-8").splitlines())
    return {Path(record[key]).name: record for record in records}


def canonical(name):
    return re.sub(r"[-_.]+", "-", name).lower()


if not Path(rfaudit.__file__).resolve().is_relative_to(Path(sys.prefix).resolve()):
    problems.append(f"rfaudit was imported from {rfaudit.__file__}")

shipped = {file.as_posix() for file in metadata.files("rfaudit")}
for package in (checkout / "rfaudit", *checkout.glob("*/rfaudit_*")):
    for file in package.rglob("*.*"):
        name = file.relative_to(package.parent).as_posix()
        if file.suffix != ".pyc" and not file.name.startswith(".") and name not in shipped:
            problems.append(f"the wheel lacks {name}")
if not any(name.endswith("/LICENSE") for name in shipped):
    problems.append("the wheel lacks LICENSE")

installed = {canonical(each.name) for each in metadata.distributions()}
pins = re.findall(r"^([\w.-]+)==", (checkout / "constraints.txt").read_text(), re.MULTILINE)
unpinned = installed - set(map(canonical, pins)) - {"rfaudit", "pip", "setuptools"}
for name in unpinned if is_pinned else ():
    problems.append(f"constraints.txt does not pin {name}")
if "opencv-python" in installed:
    problems.append("opencv-python is installed, and it needs the system's libGL")

results, labels = by_name("results.jsonl", "path"), by_name("samples/labels.jsonl", "file")
index = Path("review/index.html").read_text(encoding="utf-8")
for name, label in labels.items():
    status = {"clean": "consistent", "faulty": "flagged"}[label["verdict"]]
    expected = (label["fcc_id"], status, len(label["rows"]))
    result = results.get(name)
    found = result and (result["fcc_id"], result["status"], len(result["evaluations"]))
    if found != expected:
        problems.append(f"{name} gave {found}, not {expected}")
    if label["fcc_id"] not in index:
        problems.append(f"the report leaves out {name}")
for pattern in ("*.xlsx", "*.css", "*.js", "*.png", "*-annotated.pdf"):
    if not any(Path("review").rglob(pattern)):
        problems.append(f"the report has no {pattern}")

faulty = sum(label["verdict"] == "faulty" for label in labels.values())
if rfaudit.named_query("error_rate_by_lab")["flagged"].sum() != faulty:
    problems.append("the named query does not count the faulty samples")

table = "Mode,Frequency (MHz),EIRP (mW),Distance (cm),Power density (mW/cm2)\n检测,2412,100,20,0.02"
Path("gbk.txt").write_text(f"RF exposure\n\n{table}\n", encoding="gbk")
[legacy] = rfaudit.audit("gbk.txt")
if [row.label for row, _ in legacy.rows] != ["检测"]:
    problems.append("a table saved as GBK was not read")

[scan] = rfaudit.audit("scan.pdf")
if rfaudit.query("FROM figures WHERE is_ocr AND role = 'result'").empty:
    problems.append(f"OCR read no result from a scan, which is {scan.status}")

serve = [Path(sys.executable).with_name("rfaudit"), "serve", "--no-browser", "--by", "check"]
with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as desk:
    try:
        address = urlsplit(desk.stdout.readline().strip())
        for path in ("", "static/desk.js", "review/2ZZSCAP62/letter", "review/2ZZSCAP62/workbook"):
            connection = HTTPConnection("127.0.0.1", address.port)
            connection.request("GET", address.path + path)
            if (status := connection.getresponse().status) != 200:
                problems.append(f"the desk answers /{path} with {status}")
    finally:
        desk.kill()

if problems:
    sys.exit("\n".join(f"check-wheel: {problem}" for problem in problems))
print(f"check-wheel: {len(labels)} samples and a scan pass at the {sys.argv[2]} versions")
