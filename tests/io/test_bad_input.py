import io

import pytest

import pertplan as pp
from tests.places import SAMPLES
from tests.plans import codes, read_text, refusal, workbook

HEAD = "ID,Duration,Predecessors\n"


@pytest.mark.parametrize(
    "text, code, cell",
    [
        (HEAD + "A,1,\nB,2,Z", "unknown-predecessor", "C3"),
        (HEAD + "A,1,\nA,2,", "duplicate-id", "A3"),
        (HEAD + "A,1,B\nB,2,A", "loop", "C2"),
        (HEAD + "A,-1,", "negative-duration", "B2"),
        (HEAD + "A,NaN,", "bad-duration", "B2"),
        (HEAD + "A,inf,", "bad-duration", "B2"),
        (HEAD + "A,1e99,", "bad-duration", "B2"),
        (HEAD + "A,soon,", "bad-duration", "B2"),
        (HEAD + "A,2-4,", "bad-duration", "B2"),
        (HEAD + 'A,"1,250",', "ambiguous-number", "B2"),
        (HEAD + "1,1,\n2,1,1FS+soon", "bad-link", "C3"),
        (HEAD + "1,1,\n2,1,\n3,1,1-2", "bad-link", "C4"),
        (HEAD + 'A,1,\nB,1,"A\nC,1,B', "damaged-file", "A3"),
        ("ID,Name,Predecessors\nA,Dig,\nB,Pour,A", "no-duration-column", "A1"),
        ("ID,a,m,b,Predecessors\nA,5,4,9,", "estimate-order", "B2"),
        ("ID,a,m,b,Predecessors\nA,5,6,,", "estimate-incomplete", "B2"),
        (HEAD, "no-tasks", "A1"),
        ("Dear team,\nplease find the plan attached.", "no-table", ""),
        ("", "empty-file", ""),
        ('{"tasks": [', "damaged-file", "line 1"),
        ('{"a": 1}', "foreign-file", ""),
        ('{"tasks": [{"id": "A", "duration": -1}]}', "bad-value", ""),
    ],
)
def test_bad_input_is_refused_with_its_cell_and_a_remedy(text, code, cell):
    problem = refusal(read_text, text).problems[0]
    assert (problem.code, problem.place.cell) == (code, cell) and problem.remedy


def test_one_error_lists_every_problem_in_reading_order():
    rows = [
        ["ID", "Duration", "Predecessors"],
        ["Design", "soon", "Fit"],
        ["Fit", 2, "Design"],
        ["Ship", -1, "Desgin"],
    ]
    error = refusal(pp.read, workbook(Plan=rows))
    assert [str(problem.place) for problem in error.problems[:4]] == [
        "Plan!B2",
        "Plan!B4",
        "Plan!C4",
        "Plan!C2",
    ]
    assert 'Plan!C4  "Desgin" is not a task. Did you mean "Design"?  [unknown-predecessor]' in str(error)


def test_a_linked_row_with_a_blank_duration_is_a_milestone_with_a_note(caplog):
    [note] = read_text(HEAD + "A,2,\nB,,A").notes
    assert (note.code, note.place.cell) == ("blank-duration", "B3")
    assert "milestone" in caplog.text


def test_a_missing_file_gets_the_nearest_name():
    assert 'Did you mean "house.xlsx"?' in str(refusal(pp.read, SAMPLES / "huose.xlsx"))
    assert codes(refusal(pp.read, SAMPLES)) == ["unreadable-file"]


def test_a_cut_off_workbook_is_refused():
    data = (SAMPLES / "house.xlsx").read_bytes()
    for size in (10, len(data) // 2, len(data) - 30):
        assert codes(refusal(pp.read, io.BytesIO(data[:size]))) == ["damaged-file"]
