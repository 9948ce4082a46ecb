"""The tables of an XER file."""

from collections.abc import Iterator

from pertplan.io.readers.findings import Findings

Row = dict[str, str]


class XerTables:
    """A table is split into its fields only when it is asked for: most of a large file is never needed."""

    def __init__(self, text: str, findings: Findings) -> None:
        if not text.rstrip().endswith("%E"):
            raise findings.refusal(
                "damaged-file", "The XER file is cut off: it lacks its closing %E.", "Export it again."
            )
        self._tables: dict[str, tuple[int, str]] = {}
        head, *blocks = (text if "\n" in text else text.replace("\r", "\n")).split("\n%T\t")
        line = head.count("\n") + 2
        for block in blocks:
            self._tables[block[:60].split()[0] if block.strip() else ""] = line, block
            line += block.count("\n") + 1

    def rows(self, name: str) -> Iterator[tuple[str, Row]]:
        first, block = self._tables.get(name, (0, ""))
        fields, blank = list[str](), Row()
        for number, line in enumerate(block.split("\n"), first):
            values = line.rstrip("\r").split("\t")
            if values[0] == "%F":
                fields, blank = values, dict.fromkeys(values, "")
            elif values[0] == "%R":
                row = blank.copy()
                row.update(zip(fields, values, strict=False))
                yield f"line {number}", row

    def by_key(self, name: str, key: str) -> dict[str, Row]:
        return {row.get(key, ""): row for _, row in self.rows(name)}
