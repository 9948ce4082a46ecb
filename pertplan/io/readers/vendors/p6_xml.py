"""Primavera P6's XML export, as the tables that its XER export would hold."""

from collections.abc import Iterator
from datetime import date
from xml.etree.ElementTree import Element, SubElement

from pertplan.io.readers.findings import Findings
from pertplan.io.readers.vendors.assembly import each_record
from pertplan.io.readers.vendors.p6_xml_names import CODES, FIELDS, FLAGS, SOURCES
from pertplan.io.readers.vendors.xer_calendars import DAY_ZERO
from pertplan.io.readers.vendors.xer_tables import P6Tables, Row
from pertplan.io.readers.xml_tree import tree_of

_DAYS = ("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday")


class P6XmlTables(P6Tables):
    """Baselines are left out, as are the stubs that stand for projects outside the file."""

    form = "P6 XML"

    def __init__(self, text: str, findings: Findings) -> None:
        self._root, self._findings = tree_of(text.lstrip(), "P6", findings), findings
        self._projects = [
            project
            for project in self._root.iterfind("Project")
            if project.get("external") != "true" and project.findtext("External") not in ("1", "true")
        ]
        for number, project in enumerate(self._projects, 1):
            if project.find("ObjectId") is None:  # other programs that write this format leave it out
                SubElement(project, "ObjectId").text = str(number)

    def rows(self, name: str, *wanted: str) -> Iterator[tuple[str, Row]]:
        tag = SOURCES.get(name)
        if tag is None:
            return
        for owner in (self._root, *self._projects):
            project = owner.findtext("ObjectId", "")
            elements = self._projects if tag == "Project" and owner is self._root else owner.findall(tag)
            for element in elements:
                row = _row(name, element)
                place = f"{tag} {element.findtext('ObjectId', project)}"
                if project:
                    row["proj_id"] = project
                if name == "CALENDAR":
                    data = each_record([(place, element)], _calendar_data, self._findings)
                    row["clndr_data"] = "".join(data)
                yield place, row


def _row(table: str, element: Element) -> Row:
    texts = {child.tag: (child.text or "").strip() for child in element}
    row = {}
    for field, tags in FIELDS[table].items():
        text = next(filter(None, map(texts.get, tags.split())), "")
        if field in CODES:
            text = CODES[field].get(text, text)
        row[field] = FLAGS.get(text, "") if field.endswith("_flag") else text
    return row


def _calendar_data(calendar: Element) -> str:
    """Write a calendar's week and exceptions in the notation of XER."""
    week = "".join(
        f"(0||{_DAYS.index(day.findtext('DayOfWeek', '')) + 1}()({_shifts(day)}))"
        for day in calendar.iterfind("StandardWorkWeek/StandardWorkHours")
    )
    exceptions = "".join(
        f"(0||0(d|{(date.fromisoformat(day.findtext('Date', '')[:10]) - DAY_ZERO).days})({_shifts(day)}))"
        for day in calendar.iterfind("HolidayOrExceptions/HolidayOrException")
    )
    return f"(0||DaysOfWeek()({week}))(0||Exceptions()({exceptions}))"


def _shifts(day: Element) -> str:
    spans = ((one.findtext("Start"), one.findtext("Finish")) for one in day.iterfind("WorkTime"))
    return "".join(f"(0||0(s|{start[:5]}|f|{_end(finish)})())" for start, finish in spans if start and finish)


def _end(finish: str) -> str:
    """P6 names a shift's last minute, as in 16:59. Other programs that write this format name its end."""
    hours, minutes = map(int, finish.split(":")[:2])
    return "{:02}:{:02}".format(*divmod(60 * hours + minutes + (minutes % 5 == 4), 60))
