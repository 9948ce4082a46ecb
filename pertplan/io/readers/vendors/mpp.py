"""MS Project's own .mpp, which MPXJ turns into XML for us."""

import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

from pertplan.io.readers.findings import Findings

_OR_XML = "Or, in MS Project, save the plan as XML."


def is_mpp(data: bytes) -> bool:
    """An .mpp is a compound file like .xls, but names its program inside."""
    return data.startswith(b"\xd0\xcf\x11\xe0") and b"MSProject.MPP" in data


def mpp_as_xml(data: bytes, findings: Findings) -> bytes:
    java = start_mpxj(findings)
    writers = java.JPackage("org").mpxj.writer
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "plan.mpp"), Path(folder, "plan.xml")
        source.write_bytes(data)
        try:
            project = java.JClass("org.mpxj.reader.UniversalProjectReader")().read(str(source))
            if project is not None:
                writers.UniversalProjectWriter(writers.FileFormat.MSPDI).write(project, str(target))
                return target.read_bytes()
        except java.JException:
            pass
    raise findings.refusal(
        "damaged-file",
        "The .mpp file is damaged, or protected by a password.",
        f"Save it again without one. {_OR_XML}",
    )


def start_mpxj(findings: Findings) -> Any:
    """Return JPype, with a Java machine running that has MPXJ."""
    try:
        java = import_module("jpype")
        import_module("mpxj")
    except ImportError:
        remedy = f'Install it with: pip install "pertplan[mpp]". {_OR_XML}'
        raise findings.refusal("missing-extra", "Reading .mpp needs MPXJ and Java.", remedy) from None
    try:
        if not java.isJVMStarted():
            # Without a logger of its own, log4j complains on standard output.
            java.startJVM(
                "-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory"
            )
    except (OSError, ValueError, RuntimeError):
        remedy = f"Install Java 11 or later, or point JAVA_HOME at it. {_OR_XML}"
        raise findings.refusal(
            "missing-extra", "Reading .mpp needs Java, and none was found.", remedy
        ) from None
    return java
