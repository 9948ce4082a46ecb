"""The web page, in a real browser."""

import os
import shutil
from contextlib import contextmanager
from dataclasses import replace

import pytest

import pertplan as pp
from benchmarks.plans import seeded_plan
from tests.places import SAMPLES
from tests.plans import HOSTILE, MONDAY, hostile_plan
from tests.trackers import tracker

sync_api = pytest.importorskip("playwright.sync_api")
CHROMIUM = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on PATH, nor named by $CHROMIUM")


@contextmanager
def opened(plan, folder, **options):
    """Open a plan's page, and fail if it logs anything or asks the network for anything."""
    pp.write_report(plan, folder / "report.html", **options)
    with sync_api.sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        page, events = playwright.chromium.launch(executable_path=CHROMIUM, args=quiet).new_page(), []
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", lambda event: events.append(event))
        page.on("request", lambda request: request.url.endswith("report.html") or events.append(request.url))
        page.goto((folder / "report.html").as_uri())
        page.wait_for_selector("body[data-ready]", timeout=90_000)
        yield page
    assert events == []


def names(page, rows=".row"):
    return page.locator(f"#gantt {rows} .label").all_inner_texts()


def test_progress_stands_beside_each_task(tmp_path):
    with opened(tracker(), tmp_path) as page:
        assert page.locator("#gantt .row .percent").all_inner_texts() == [
            "70%",
            "100%",
            "50%",
            "0%",
            "0%",
            "0%",
        ]
        assert page.locator("#gantt .done").count() == 3


def test_a_planner_picks_a_path_folds_a_phase_searches_and_prints(tmp_path):
    plan = pp.read(SAMPLES / "house.xlsx", start=MONDAY)
    with opened(plan, tmp_path, before=plan.with_delay("Roofing", -2)) as page:
        assert (
            page.locator("dd")
            .first.inner_text()
            .startswith("The project takes 130 days and finishes on 27 August 2027.")
        )
        assert page.locator(".figure svg.chart").count() == page.locator(".figure").count() == 9

        page.get_by_role("button", name="Path 3").click()
        assert set(names(page, ".lit")) == {plan[task].name for task in pp.distinct_paths(plan)[2].tasks}

        page.locator(".row", has_text="Pre-construction").locator(".fold").click()
        assert names(page)[:2] == ["Pre-construction", "Site and foundation"]

        page.get_by_label("Search tasks").fill("roof TRUSS")
        assert names(page) == [
            "Pre-construction",
            "Order roof trusses",
            "Frame and shell",
            "Set trusses, sheathe roof",
        ]

        page.locator("#gantt").press("End")
        assert page.locator("#detail button").all_inner_texts()[:2] == [
            "Upper floor and walls (driving)",
            "Backfill (10 days to spare)",
        ]

        width = page.locator("#sheet").bounding_box()["width"]
        page.get_by_label("Zoom in").click()
        assert page.locator("#sheet").bounding_box()["width"] > 1.4 * width
        assert page.pdf().startswith(b"%PDF") and len(names(page)) == 4


def test_the_page_fits_a_phone(tmp_path):
    with opened(pp.read(SAMPLES / "house.xlsx"), tmp_path) as page:
        page.set_viewport_size({"width": 390, "height": 800})
        page.wait_for_function("() => document.documentElement.scrollWidth <= 390", timeout=5_000)
        assert "NaN" not in page.locator("main").inner_html()


def test_a_long_plan_keeps_few_rows_in_the_page_and_its_axis_in_view(tmp_path):
    with opened(seeded_plan(3_000), tmp_path) as page:
        page.locator("#gantt").press("End")
        assert names(page)[-1] == "T2999" and len(names(page)) < 100
        assert page.locator("#axis").bounding_box()["y"] == pytest.approx(
            page.locator("#gantt").bounding_box()["y"], abs=2
        )
        assert page.locator("h2", has_text="Risk").count() == 0


def test_names_stay_text_in_the_page_and_its_charts(tmp_path):
    with opened(replace(hostile_plan(), name=HOSTILE[2]), tmp_path, crews=1) as page:
        assert page.locator("#gantt .row .label").all_text_contents() == HOSTILE
        assert page.title() == HOSTILE[2] and page.locator("img, .figure a[*|href]").count() == 0
        assert HOSTILE[3] in page.locator(".figure .ytick").all_text_contents()


def test_on_paper_links_meet_their_bars_and_a_long_plan_is_cut_to_its_critical_tasks(tmp_path):
    plan = seeded_plan(600)
    with opened(plan, tmp_path) as page:
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        page.emulate_media(media="print")
        assert page.locator("#printed .row").count() == len(pp.schedule(plan).critical)
        assert "of 600 rows" in page.locator("#printed > p").inner_text()
        links, bar = (page.locator(f"#printed {part}").first.bounding_box() for part in ("svg", ".bar"))
        assert bar["x"] - links["x"] == pytest.approx(14, abs=1)  # the margin before time 0
