"""What the server tells Prometheus. No label takes a caller's text, so the number of series is bounded."""

from collections.abc import Iterable
from functools import cache

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector

from tieline_api.errors import TielineError
from tieline_api.wire.errors import error_class

_LATENCY_BUCKETS_S = (5e-5, 1e-4, 2.5e-4, 5e-4, 1e-3, 2.5e-3, 5e-3, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 60)
_MOST_WARNING_CODES = 300
"""Above the number that Tieline has. It bounds those that a plug-in might make up."""


class Metrics:
    def __init__(self) -> None:
        self.registry = registry = CollectorRegistry()
        ProcessCollector(namespace="tieline", registry=registry)
        self.ready = Gauge("tieline_ready", "1 once the packages and their kernels are loaded.", registry=registry)
        self.calls = Counter("tieline_calls_total", "Calls finished.", ["method"], registry=registry)
        self.errors = Counter("tieline_errors_total", "Calls that failed.", ["method", "error"], registry=registry)
        self.latency = Histogram(
            "tieline_call_duration_seconds",
            "Time spent on a call, without its wait for a thread, but with that for a turn.",
            ["method"],
            buckets=_LATENCY_BUCKETS_S,
            registry=registry,
        )
        self.flashes = Counter(
            "tieline_flashes_total",
            "Flashes calculated, each point of a batch included.",
            ["kind", "outcome"],
            registry=registry,
        )
        self._warned = Counter("tieline_warnings_total", "Answers with a warning.", ["code"], registry=registry)
        self._warned_by_code: dict[str, Counter] = {}
        self.streams_open = Gauge("tieline_streams_open", "Two-way streams that are open.", registry=registry)
        self.streams_refused = Counter("tieline_streams_refused_total", "Streams over the limit.", registry=registry)
        self.refusals = Counter("tieline_limit_refusals_total", "Calls past a limit.", ["limit"], registry=registry)
        self.abandoned = Counter(
            "tieline_calls_abandoned_total", "Calls stopped since their caller was gone.", ["method"], registry=registry
        )
        self.turned_long = Counter(
            "tieline_calls_turned_long_total", "Single calls that came to need a turn.", ["method"], registry=registry
        )
        self.long_calls_in_flight = Gauge("tieline_long_calls_in_flight", "Running or waiting.", registry=registry)
        self.long_calls_running = Gauge("tieline_long_calls_running", "Those that have a turn.", registry=registry)
        self.cache_hits = Counter("tieline_cache_hits_total", "Look-ups that found.", ["cache"], registry=registry)
        self.cache_misses = Counter("tieline_cache_misses_total", "Look-ups in vain.", ["cache"], registry=registry)
        self.cache_entries = Gauge("tieline_cache_entries", "Entries held.", ["cache"], registry=registry)
        self.cache_fill = Gauge("tieline_cache_fill_ratio", "Share of the bound in use.", ["cache"], registry=registry)
        self.named_packages = Gauge("tieline_named_packages", "Packages served by name.", registry=registry)
        self.broken_files = Gauge(
            "tieline_package_files_broken", "Package files that cannot be used as they are now.", registry=registry
        )
        self.reloads = Counter(
            "tieline_package_reloads_total", "Changes of named packages.", ["outcome"], registry=registry
        )
        self.unconverged = Counter(
            "tieline_unconverged_flashes_total", "Those within units included.", ["method"], registry=registry
        )
        self.log_lines_dropped = Counter(
            "tieline_log_lines_dropped_total", "Lines left out, since too many came at once.", registry=registry
        )
        # A series that begins at 0 lets an alert see its first rise.
        for outcome in ("loaded", "removed", "failed"):
            self.reloads.labels(outcome)
        self._solved = cache(lambda kind: self.flashes.labels(kind, "ok"))

    def count_warning(self, code: str) -> None:
        if (series := self._warned_by_code.get(code)) is None:
            code = code if len(self._warned_by_code) < _MOST_WARNING_CODES else "other"
            series = self._warned_by_code[code] = self._warned.labels(code)
        series.inc()

    def count_flashes(self, kind: str, solved: int = 0, errors: Iterable[TielineError] = ()) -> None:
        self._solved(kind).inc(solved)
        for error in errors:
            self.flashes.labels(kind, error_class(error).__name__).inc()
