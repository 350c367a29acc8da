"""A job for a process of its own, whose memory must not include the peers."""

from ..core import read_model
from .measure import timed


def seconds_to_read(path: str) -> float:
    return timed(lambda: read_model(path))[1]
