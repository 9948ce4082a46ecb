"""Column names as people read them."""

_SPELLED = {"id": "ID", "ids": "IDs", "classic_pert": "Classic PERT", "spi": "SPI", "cpi": "CPI"}


def heading_text(name: str) -> str:
    """Turn a result's column name into a heading. One with capitals is the user's own, and stays as it is."""
    return _SPELLED.get(name) or (name.replace("_", " ").capitalize() if name.islower() else name)
