"""Keep Python's cycle collector from walking a large plan again and again for nothing."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_WORTH_AGEING, _MOST_AGED = 20_000, 5_000_000  # objects

_aged = 0


@contextmanager
def bulk_allocation() -> Iterator[None]:
    """Pause the collector while many lasting objects are made."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            _age_new_objects()
            gc.enable()


def _age_new_objects() -> None:
    """Move them to the oldest generation at once, which spares two walks. A program's own `gc.freeze` is respected.

    The collector does not count objects that arrive there this way, so it is called here once they are many.
    """
    global _aged
    if (new := gc.get_count()[0]) < _WORTH_AGEING or gc.get_freeze_count():
        return
    _aged += new
    if _aged > _MOST_AGED:
        _aged = 0
        gc.collect()
    else:
        gc.freeze()
        gc.unfreeze()
