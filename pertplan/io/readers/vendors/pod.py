"""ProjectLibre's .pod: Java objects, and after them the same plan as MS Project XML."""

from dataclasses import replace

from pertplan.io.readers.findings import Findings
from pertplan.io.readers.vendors.mspdi import read_mspdi
from pertplan.model import Plan
from pertplan.model.plan import annotated

_SEPARATOR = b"@@@@@@@@@@ProjectLibreSeparator_MSXML@@@@@@@@@@"


def read_pod(data: bytes, findings: Findings) -> Plan:
    """Read the XML, as MPXJ does, which takes no Java."""
    if not (xml := data.partition(_SEPARATOR)[2].strip()):
        message = "This .pod is cut off, or is from OpenProj or an early ProjectLibre."
        raise findings.refusal("foreign-file", message, "Open it in today's ProjectLibre and save it again.")
    plan = read_mspdi(xml, findings)
    return annotated(plan, (), replace(plan.origin, form=f"ProjectLibre, as {plan.origin.form}"))
