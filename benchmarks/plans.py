"""Seeded plans to measure on."""

import random

import numpy as np
import pandas as pd

import pertplan as pp


def activities(size, seed=0):
    """Each task has 2 or 3 predecessors among the 50 to 200 before it, and lasts 1 to 20 days."""
    rng = random.Random(seed)
    rows = []
    for n in range(size):
        window = range(max(0, n - rng.randint(50, 200)), n)
        before = rng.sample(window, min(n, rng.randint(2, 3)))
        rows.append(
            {"id": f"T{n}", "duration": rng.randint(1, 20), "predecessors": ",".join(f"T{p}" for p in before)}
        )
    return rows


def seeded_plan(size):
    return pp.from_frame(pd.DataFrame(activities(size)))


def psplib_plan(path):
    import psplib

    instance = psplib.parse(path)
    tasks, links = [], []
    for n, activity in enumerate(instance.activities):
        [mode] = activity.modes
        demand = {f"R{r}": units for r, units in enumerate(mode.demands) if units}
        tasks.append(pp.Task(id=str(n), duration=mode.duration, demand=demand))
        links += [pp.Link(str(n), str(successor)) for successor in activity.successors]
    return pp.Plan(
        tasks=tasks,
        links=links,
        resources={f"R{r}": one.capacity for r, one in enumerate(instance.resources)},
    )


def write_rows(path, size):
    """Save a seeded plan of six columns, as xlsx or CSV."""
    frame = pd.DataFrame(activities(size))
    frame.insert(1, "name", [f"Work package {n}" for n in range(size)])
    frame["trade"] = [f"Trade {n % 12}" for n in range(size)]
    frame["cost"] = frame["duration"] * 450
    (frame.to_csv if path.suffix == ".csv" else frame.to_excel)(path, index=False)
    return path


def write_work_plan(path, size):
    """Save a seeded plan as people keep one at work: dates, owners and progress, with half of its links left out."""
    rng, rows = random.Random(1), activities(size)
    times = pp.schedule(pp.from_frame(pd.DataFrame(rows)))
    starts = np.array([int(row.early_start) for row in times])
    durations = np.array([row["duration"] for row in rows])
    frame = pd.DataFrame(
        {
            "ID": [row["id"] for row in rows],
            "Task": [f"Work package {n}" for n in range(size)],
            "Owner": [f"Team {n % 12}" for n in range(size)],
            "Start": np.busday_offset("2027-03-01", starts),
            "Finish": np.busday_offset("2027-03-01", starts + durations - 1),
            "Duration": durations,
            "Predecessors": [row["predecessors"] if rng.random() < 0.5 else "" for row in rows],
            "% complete": [100 if n < size // 10 else 0 for n in range(size)],
        }
    )
    (frame.to_csv if path.suffix == ".csv" else frame.to_excel)(path, index=False)
    return path
