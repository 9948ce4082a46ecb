"""The only place where a plan becomes a graph: link kinds, lags, summaries and calendars."""

from pertplan.network.build import network_of
from pertplan.network.network import Network
from pertplan.network.passes import Times, times_of

__all__ = ["Network", "Times", "network_of", "times_of"]
