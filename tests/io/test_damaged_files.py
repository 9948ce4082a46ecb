"""A good file of each format, cut short, with a byte changed, or with a line repeated or dropped."""

import datetime as dt
import io
import quopri
import random
import zipfile

import pytest

import pertplan as pp
from tests.checker import PLANS
from tests.io.test_gantt_project import gan, link, task
from tests.io.test_markup import cell, xml_2003
from tests.io.test_p6 import p6_xml
from tests.places import ROOT, SAMPLES

ROWS = [
    line.split(",") for line in ("ID,Start,Days,After", "A,2027-03-01,2,", "B,2027-03-03,3,A", "C,,1,B SS+1")
]
PAGE = "".join(f"<tr>{''.join(f'<td colspan=1>{text}</td>' for text in row)}</tr>" for row in ROWS)
PAGE = f'<html><head><meta charset="utf-8"></head><body><table>{PAGE}</table></body></html>'
ARCHIVE = (
    'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="next"\n\n--next\nContent-Location: sheet001.htm\n'
    'Content-Transfer-Encoding: quoted-printable\nContent-Type: text/html; charset="utf-8"\n\n'
    f"{quopri.encodestring(PAGE.encode()).decode()}\n--next--\n"
)
MARKUP = {
    "gan": lambda: gan(task(1, 1, 3, link(2)) + task(2, 4, 2)),
    "P6 XML": p6_xml,
    "web page": lambda: PAGE,
    "web archive": lambda: ARCHIVE,
    "XML 2003": lambda: xml_2003("".join(f"<Row>{''.join(map(cell, row))}</Row>" for row in ROWS)),
}
KEPT = {"xer": ROOT / "tests/cases/vendors/through-done-chain.xer", "tracker": SAMPLES / "tracker.csv"}


def written(folder, suffix, **options):
    tasks = [
        pp.Task(id=name, duration=2, demand={"crane": 1}, deadline=dt.date(2027, 4, 1)) for name in "ABC"
    ]
    plan = pp.Plan(
        tasks, [pp.Link("A", "B", "SS", 1), pp.Link("B", "C")], resources={"crane": 1}, start="2027-03-01"
    )
    pp.write(
        plan.with_baseline().with_leave("crane", "2027-03-03", "2027-03-04"),
        folder / f"plan.{suffix}",
        **options,
    )
    return (folder / f"plan.{suffix}").read_bytes()


def in_lines(markup):
    return (markup.encode() if isinstance(markup, str) else markup).replace(b"><", b">\n<")


def damaged(data, rng):
    lines, at = data.splitlines(keepends=True), rng.randrange(len(data))
    row = rng.randrange(len(lines))
    return rng.choice(
        [
            data[:at],
            data[:at] + rng.choice([rng.randbytes(1), b"9", b"-", b" ", b"x"]) + data[at + 1 :],
            b"".join([*lines[: row + 1], *lines[row:]]),
            b"".join([*lines[:row], *lines[row + 1 :]]),
        ]
    )


def damaged_inside(data, rng):
    """An archive's checksums catch any damage from outside, so one of its parts is damaged and packed again."""
    source, packed = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    unlucky = rng.choice(
        [name for name in source.namelist() if name.startswith("xl/") and "theme" not in name]
    )
    with zipfile.ZipFile(packed, "w") as target:
        for name in source.namelist():
            target.writestr(
                name, damaged(in_lines(source.read(name)), rng) if name == unlucky else source.read(name)
            )
    return packed.getvalue()


def outcomes(data, damage, may_loop=False):
    """Return True for a plan and False for a refusal. Anything else fails the test."""
    assert pp.read(io.BytesIO(data)).links
    found = set()
    for seed in range(PLANS * 4 // 5):
        try:
            found.add(bool(pp.schedule(pp.read(io.BytesIO(damage(data, random.Random(seed))))).headline))
        except pp.PlanError as error:
            *told, last = error.problems
            # Loops are followed by one line that has only a remedy.
            is_advice = may_loop and told and last.code == "loop" and last.remedy
            assert all(
                problem.code and problem.message for problem in (told if is_advice else error.problems)
            ), seed
            found.add(False)
    return found


@pytest.mark.parametrize("form", ["csv", "json", "xml", "xlsx", *KEPT, *MARKUP])
def test_a_damaged_file_gives_a_plan_or_a_clear_error(tmp_path, form):
    data = (
        MARKUP[form]()
        if form in MARKUP
        else KEPT[form].read_bytes()
        if form in KEPT
        else written(tmp_path, form)
    )
    data = data if form == "xlsx" else in_lines(data)
    assert outcomes(data, damaged, may_loop=form.startswith("web")) == {True, False}


@pytest.mark.parametrize("live", [False, True])
def test_so_does_a_workbook_with_a_damaged_part(tmp_path, live):
    assert outcomes(written(tmp_path, "xlsx", live=live), damaged_inside) == {True, False}
