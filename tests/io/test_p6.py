"""P6's rules, options and two formats. Expected dates are worked by hand; 1 March 2027 is a Monday."""

import io
from dataclasses import replace
from datetime import date, datetime

import pytest

import pertplan as pp
from tests.io.test_vendors import without_results
from tests.places import ROOT
from tests.plans import codes, read_text, refusal
from tests.stored_dates import computed_dates, stored_dates

CASES = ROOT / "tests/cases/vendors"
RUNNING = {"plan_start_date": "2027-03-01 08:00", "last_recalc_date": "2027-03-08 08:00"}


def march(day, hour=8):
    return datetime(2027, 3, day, hour)


def week(shift="s|08:00|f|16:00", days="23456", exceptions=""):
    body = "".join(f"(0||{day}()({f'(0||0({shift})())' * (day in days)}))" for day in "1234567")
    return f"(0||CalendarData()((0||DaysOfWeek()({body}))(0||Exceptions()({exceptions}))))"


def activity(code, days, began=None, ended=None, **more):
    return {
        "task_id": code, "task_code": code, "proj_id": 1, "clndr_id": 1,
        "target_drtn_hr_cnt": 8 * days, "remain_drtn_hr_cnt": 8 * days,
        "act_start_date": march(began) if began else "", "act_end_date": march(ended, 16) if ended else "",
    } | more  # fmt: skip


def link(first, second, kind="FS", days=0):
    return {"pred_task_id": first, "task_id": second, "pred_type": f"PR_{kind}", "lag_hr_cnt": 8 * days}


def xer(activities, links=(), options=None, encoding="cp1252", **tables):
    tables = {
        "CURRTYPE": [{"curr_symbol": sign} for sign in "$£¥€"],
        "PROJECT": [{"proj_id": 1, "clndr_id": 1, **RUNNING}],
        "CALENDAR": [{"clndr_id": 1, "day_hr_cnt": 8, "clndr_data": week()}],
        "SCHEDOPTIONS": [{"proj_id": 1, **(options or {})}],
        "TASK": activities,
        "TASKPRED": links,
    } | tables
    lines = ["ERMHDR\t19.12"]
    for name, rows in tables.items():
        fields = list(dict.fromkeys(field for row in rows for field in row))
        lines += [f"%T\t{name}", "\t".join(["%F", *fields])]
        lines += ["\t".join(["%R", *(str(row.get(field, "")) for field in fields)]) for row in rows]
    return pp.read(io.BytesIO("\r\n".join([*lines, "%E"]).encode(encoding, "ignore")))


@pytest.mark.parametrize("path", sorted(CASES.glob("*.xer")), ids=lambda path: path.stem)
def test_each_rule_gives_the_stored_dates_without_seeing_them(path, tmp_path):
    plan, stored = read_text(without_results(path)), stored_dates(path, "1")
    times = pp.schedule(plan)
    assert {task: computed_dates(times, task) for task in stored} == stored
    assert pp.simulate(plan, runs=3, spread="-0%/+0.01%").mean == pytest.approx(times.length, abs=0.01)
    assert pp.alternatives(plan, k=1, crews=9)[0].length == pytest.approx(times.length)
    for form in ("json", "xlsx", "csv"):
        pp.write(plan, tmp_path / f"plan.{form}")
        assert pp.read(tmp_path / f"plan.{form}") == plan


@pytest.mark.parametrize("name, last", [("chain", "D"), ("lag", "C"), ("ss", "C")])
def test_a_longer_task_moves_what_follows_finished_work(name, last):
    times = pp.schedule(pp.read(CASES / f"through-done-{name}.xer").with_duration("A", 4))
    assert times[last].early_start_date == march(12)
    assert (times["B"].early_start_date, times["B"].critical) == (march(1), False)


def test_only_the_unused_part_of_a_lag_is_left():
    tasks = [activity("A", 3), activity("B", 1, 3, 3), activity("C", 1)]
    assert pp.schedule(xer(tasks, [link("B", "C", days=3)]))["C"].early_start_date == march(9)
    assert pp.schedule(xer(tasks, [link("A", "B"), link("B", "C", days=3)]))["C"].early_start_date == march(
        12
    )


def test_a_project_that_is_all_done_ends_when_its_work_did():
    assert pp.schedule(xer([activity("A", 2, 1, 2)])).finish_date == march(2, 16)


@pytest.mark.parametrize(
    "options, rest, follower",
    [({}, 11, 12), ({"sched_lag_early_start_flag": "N"}, 11, 9), ({"sched_progress_override": "Y"}, 8, 9)],
)
def test_options_for_work_that_started_out_of_sequence(options, rest, follower):
    tasks = [activity("A", 3), activity("B", 2, began=4), activity("C", 1)]
    times = pp.schedule(xer(tasks, [link("A", "B"), link("B", "C", "SS", 3)], options))
    assert (times["B"].early_start_date, times["C"].early_start_date) == (march(rest), march(follower))


def test_suspended_work_goes_on_when_it_resumes():
    times = pp.schedule(xer([activity("A", 2, began=1, resume_date=march(10))]))
    assert times.finish_date == march(11, 16)


@pytest.mark.parametrize("flag, room", [("N", 3), ("Y", 0)])
def test_open_ends_can_be_critical(flag, room):
    tasks = [activity("A", 5), activity("B", 1), activity("C", 1)]
    assert (
        pp.schedule(xer(tasks, [link("B", "C")], {"sched_open_critical_flag": flag}))["B"].total_float == room
    )


def test_negative_float_does_not_pass_back_through_a_mandatory_date():
    tasks = [
        activity("A", 1, cstr_type="CS_MANDSTART", cstr_date=march(10)),
        activity("B", 1, cstr_type="CS_MEOB", cstr_date=march(9, 16)),
    ]
    times = pp.schedule(xer(tasks, [link("A", "B")]))
    assert (times["A"].total_float, times["B"].total_float) == (0, -2)


def test_a_mandatory_finish_in_the_past_lies_at_the_data_date():
    late = activity("M", 0, task_type="TT_FinMile", cstr_type="CS_MANDFIN", cstr_date=march(2, 16))
    times = pp.schedule(xer([late]))
    assert times["M"].early_finish_date == times.finish_date == march(8)


def test_resources_bring_calendars_and_dated_capacities_that_move_no_date():
    rates = [("2027-01-01", 2), ("2027-03-09", 0), ("2027-03-15", 4)]
    plan = xer(
        [activity("A", 3)],
        CALENDAR=[
            {"clndr_id": 1, "day_hr_cnt": 8, "clndr_data": week()},
            {"clndr_id": 2, "clndr_name": "Mondays", "clndr_data": week(days="2")},
        ],
        RSRC=[{"rsrc_id": 7, "rsrc_name": "Fitter", "clndr_id": 2}],
        RSRCRATE=[{"rsrc_id": 7, "start_date": day, "max_qty_per_hr": units} for day, units in rates],
        TASKRSRC=[{"task_id": "A", "rsrc_id": 7, "target_qty_per_hr": 1}] * 2,
    )
    changes = {date(2027, 3, 9): 0, date(2027, 3, 15): 4}
    assert plan["A"].demand == plan.resources == {"Fitter": 2}
    assert plan.availability == (pp.Availability("Fitter", "Mondays", capacities=changes),)
    assert pp.schedule(plan).finish_date == march(10, 16)
    assert pp.alternatives(plan, k=1)[0].length == 13
    waiting = replace(plan, rules=replace(plan.rules, resources_move_work=True))
    assert pp.schedule(waiting).finish_date == march(22, 16)


def test_the_stub_of_a_linked_project_is_not_offered_as_a_choice():
    projects = [
        {"proj_id": n, "clndr_id": 1, "export_flag": flag, **RUNNING} for n, flag in ((2, "N"), (1, "Y"))
    ]
    plan = xer([activity("A", 1), activity("X", 1, proj_id=2)], [link("X", "A")], PROJECT=projects)
    assert [task.id for task in plan.tasks] == ["A"] and codes(plan.notes) == ["external-link"]


def test_shifts_may_be_on_the_twelve_hour_clock():
    shift = "s|8:00 AM|f|4:00 PM"
    for data in (week(shift), week(exceptions=f"(0||0(d|46456)((0||0({shift})())))")):
        plan = xer([activity("A", 5)], CALENDAR=[{"clndr_id": 1, "day_hr_cnt": 8, "clndr_data": data}])
        assert pp.schedule(plan).finish_date == march(12, 16)


@pytest.mark.parametrize(
    "name",
    ["Béton à coulée arrière", "Señalización nº 2", "Støbning på bæredæk", "Slab 25 m²", "Заливка бетона"],
)
def test_currency_signs_do_not_mislead_the_guess_of_a_code_page(name):
    encoding = "cp1251" if name.startswith("З") else "cp1252"
    assert xer([activity("A", 1, task_name=name)], encoding=encoding)["A"].name == name


def test_currency_signs_alone_bring_no_note():
    assert not xer([activity("A", 1)]).notes


def element(tag, inside="", **fields):
    return f"<{tag}>{''.join(f'<{name}>{text}</{name}>' for name, text in fields.items())}{inside}</{tag}>"


def p6_xml():
    shift = element("WorkTime", Start="08:00:00", Finish="15:59:00")
    days = "".join(
        element("StandardWorkHours", shift, DayOfWeek=day) for day in ("Monday", "Tuesday", "Friday")
    )
    holiday = element("HolidayOrExceptions", element("HolidayOrException", Date="2027-03-02T00:00:00"))
    inside = [
        element("Calendar", element("StandardWorkWeek", days), ObjectId=2, BaseCalendarObjectId=1),
        element("WBS", ObjectId=5, Code="1", Name="Civil"),
        element("Activity", ObjectId=8, Id="A", PlannedDuration=16, WBSObjectId=5),
        element(
            "Activity", ObjectId=9, Id="B", PlannedDuration=8,
            SecondaryConstraintType="Finish On or Before", SecondaryConstraintDate="2027-03-08T16:00:00",
        ),
        element("Relationship", PredecessorActivityObjectId=8, SuccessorActivityObjectId=9, Lag=8),
        element("ScheduleOptions", OutOfSequenceScheduleType="Progress Override"),
    ]  # fmt: skip
    about = {"Id": "P", "ActivityDefaultCalendarObjectId": 2, "PlannedStartDate": "2027-03-01T08:00:00"}
    return element(
        "APIBusinessObjects",
        element("Calendar", holiday, ObjectId=1)
        + element("Project", "".join(inside), ObjectId=3, **about)
        + element("BaselineProject", "".join(inside), ObjectId=4, **about),
    )


@pytest.mark.parametrize(
    "fault, code",
    [
        ({"remain_drtn_hr_cnt": "lots"}, "damaged-file"),
        ({"remain_drtn_hr_cnt": -8}, "bad-value"),
        ({"target_start_date": "soon", "target_end_date": march(9)}, "damaged-file"),
        ({"cstr_type": "CS_MSO", "cstr_date": "soon"}, "damaged-file"),
    ],
)
def test_a_faulty_activity_is_refused_at_its_line(fault, code):
    [problem] = refusal(xer, [activity("A", 1), activity("B", 1, **fault)]).problems
    assert (problem.code, problem.place.cell) == (code, "line 20")


def test_p6_xml_gives_its_outline_options_constraints_and_inherited_holidays():
    plan = read_text(p6_xml())
    times = pp.schedule(plan)
    assert [task.id for task in plan.tasks] == ["WBS.1", "A", "B"] and not plan.rules.retained_logic
    assert (times["A"].early_finish_date, times.finish_date) == (march(5, 16), march(9, 16))
    assert times["B"].total_float == -1 and not plan.notes


@pytest.mark.parametrize(
    "good, bad", [("</APIBusinessObjects>", ""), ("Tuesday", "Someday"), (">16<", ">lots<")]
)
def test_damaged_p6_xml_is_refused(good, bad):
    assert codes(refusal(read_text, p6_xml().replace(good, bad)))[0] == "damaged-file"
