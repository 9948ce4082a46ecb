"""Random plans, written in random layouts, languages and encodings."""

import csv
import io
import random
import unicodedata

import pytest

import pertplan as pp
from tests.plans import workbook

# Headings for id, name, duration, predecessors and successors; a task's name; a day; link codes; a code page.
LANGUAGES = [
    ("Task ID|Task Name|Duration|Predecessors|Successors", "Café", "days", "FS SS FF SF", "cp1252"),
    ("Código|Actividad|Duración|Predecesoras|Sucesoras", "Diseño", "días", "FC CC FF CF", "cp1252"),
    ("Código|Atividade|Duração|Predecessoras|Sucessoras", "Fundação", "dias", "TI II TT IT", "cp1252"),
    ("Code|Tâche|Durée|Prédécesseurs|Successeurs", "Étude", "jours", "FD DD FF DF", "mac_roman"),
    ("Nr.|Vorgangsname|Dauer|Vorgänger|Nachfolger", "Prüfung", "Tage", "EA AA EE AE", "cp850"),
    ("Codice|Attività|Durata|Predecessori|Successori", "Città", "giorni", "FI II FF IF", "cp1252"),
    ("Id|Taaknaam|Duur|Voorafgaande taken|Opvolgende taken", "Ideeën", "dagen", "EB BB EE BE", "cp1252"),
    ("Kod|Czynność|Czas trwania|Poprzedniki|Następniki", "Położenie", "dni", "ZR RR ZZ RZ", "cp1250"),
    ("Код|Название|Длительность|Предшественники|Последователи", "Работа по", "дней", "ОН НН ОО НО", "cp1251"),
    ("Kode|Kegiatan|Durasi|Pendahulu|Pengikut", "Galian", "hari", "FS SS FF SF", "cp1252"),
    ("Kod|Görev Adı|Süre|Öncüller|Ardıllar", "Kazı işi", "gün", "FS SS FF SF", "cp1254"),
    ("Mã|Tên công việc|Thời gian|Công việc trước|Công việc sau", "Đào móng", "ngày", "KB BB KK BK", "utf-8"),
    ("编号|任务名称|工期|前置任务|后续任务", "基础", "个工作日", "FS SS FF SF", "gbk"),
    ("記号|タスク名|期間|先行タスク|後続タスク", "設計", "日", "FS SS FF SF", "cp932"),
    ("코드|작업 이름|기간|선행 작업|후속 작업", "설계", "일", "FS SS FF SF", "cp949"),
]


def random_file(seed):
    rng = random.Random(seed)
    headings, word, day, kinds, code_page = LANGUAGES[seed % len(LANGUAGES)]
    kinds = dict(zip(("FS", "SS", "FF", "SF"), kinds.split(), strict=True))
    pattern, mark, joiner = (
        rng.choice(["{}", "T-{}", "A{}0"]),
        rng.choice(".,"),
        rng.choice([", ", ";", " / ", "\n", " "]),
    )
    tasks = [
        pp.Task(id=pattern.format(n), name=f"{word} {n}", duration=rng.choice((0, 1, 2.5, 12)))
        for n in range(1, rng.randint(4, 12))
    ]
    links = [
        pp.Link(first.id, second.id, rng.choice(("FS", "FS", *kinds)), rng.choice((0, 0, 2, -1.5)))
        for n, second in enumerate(tasks)
        for first in rng.sample(tasks[:n], min(n, rng.randint(1, 2)))
    ]

    def number(value):
        return f"{value:g}".replace(".", mark)

    def cell(task, own, other):
        def terms(link):
            lag = f"{'+' * (link.lag > 0)}{number(link.lag)} {day}" if link.lag else ""
            return kinds[link.kind] + lag if lag or link.kind != "FS" else ""

        return joiner.join(
            getattr(link, other) + terms(link) for link in links if getattr(link, own) == task.id
        ) or rng.choice(["", "-"])

    header = [
        rng.choice([str, str.lower, " {} ".format, lambda text: unicodedata.normalize("NFC", text)])(text)
        for text in headings.split("|")
    ]
    header[2] += rng.choice(["", f" ({day})", f"\n[{day}]"])
    rows = [
        [
            task.id,
            task.name,
            rng.choice([number(task.duration), f"{number(task.duration)} {day}"]),
            cell(task, "successor", "predecessor"),
            cell(task, "predecessor", "successor"),
        ]
        for task in tasks
    ]
    columns = [0, 1, 2, *rng.choice([[3], [4], [3, 4]]), *[None] * rng.randint(0, 1)]
    rng.shuffle(columns)
    for extra in rng.sample([[""] * 5, [""] * 5, ["", f"{word} {word}", "", "", ""]], rng.randint(0, 3)):
        rows.insert(rng.randint(0, len(rows)), extra)
    rows = [
        ["" if c is None else row[c] for c in columns]
        for row in (header, *rows, *[["", "Total", "99", "", ""]] * rng.randint(0, 1))
    ]
    rows = [*rng.choice([[], [[f"{word} 2026"], []]]), *rows, *rng.choice([[], [[], [f"{word}: {word}"]]])]
    if rng.random() < 0.25:
        return pp.Plan(tasks, links), workbook(Cover=[["Draft"]], Sheet2=rows)
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t"), lineterminator=rng.choice(["\n", "\r\n"])).writerows(rows)
    return pp.Plan(tasks, links), io.BytesIO(
        text.getvalue().encode(
            rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", code_page, code_page])
        )
    )


@pytest.mark.parametrize("language", range(len(LANGUAGES)))
def test_the_same_plan_comes_back(language):
    for seed in range(language, 900, len(LANGUAGES)):
        plan, file = random_file(seed)
        found = pp.read(file)
        assert found.tasks == plan.tasks and found == plan, seed
