"""Designs in, checked outputs out: the one path for a cell, a table and a million rows."""

import os
from collections.abc import Sequence
from contextvars import copy_context
from functools import lru_cache

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Mask
from gearxl.rating.engine.checks import Check, Duty, Rating
from gearxl.rating.engine.findings import Finding, where
from gearxl.rating.engine.results import Results
from gearxl.rating.engine.topic import Output
from gearxl.rating.inputs.designs import Designs
from gearxl.reading.cells import ERROR_CODES, NUM

_MOST_THREADS = 4  # more only wait for the interpreter
_LOADS_A_CHUNK = 6  # a duty's arrays are designs times rows, so more rows shorten the chunks


@lru_cache(maxsize=256)
def _plan(checks: tuple[Check, ...], warn: bool) -> tuple[dict[Check, bool], list[list[Check]]]:
    """Each check to run and whether its errors count, and the chain behind each of `checks`."""
    chains = [check.errors_from() for check in checks]
    decisive = {link for chain in chains for link in chain}
    links = (link for check in checks for link in check.warnings_from())
    return {link: link in decisive for link in links if warn or link in decisive}, chains


def cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def evaluate_designs(
    designs: Designs, outputs: Sequence[Output], duty: Duty | None = None
) -> Results:
    results = Results(outputs, designs.count)

    def rate(rows: slice) -> None:
        _record(results, rows, Rating(designs.part(rows), duty), outputs)

    scale = min(_LOADS_A_CHUNK / duty.share.size, 1) if duty else 1
    slices = designs.slices(scale)
    if len(slices) > 1 and (threads := min(_MOST_THREADS, cores())) > 1:
        from concurrent.futures import ThreadPoolExecutor  # a cell should not wait for it to load

        # NumPy lets go of the interpreter while it works on an array.
        # Longer chunks hand it over less often.
        slices = designs.slices(2 * scale) if len(slices) > 2 * threads else slices
        context = copy_context()  # with the meter
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(lambda rows: context.copy().run(rate, rows), slices))
    else:
        for rows in slices:
            rate(rows)
    return results


def results_of(rating: Rating, outputs: Sequence[Output], warn: bool = True) -> Results:
    """For several questions about the same few designs: what one has worked out, the next keeps.

    Without `warn`, the values and errors are the same, and the warnings are left out.
    """
    results = Results(outputs, rating.designs.count)
    _record(results, slice(0, rating.designs.count), rating, outputs, warn)
    return results


def _idle(rating: Rating, outputs: Sequence[Output]) -> dict[Check, Mask]:
    """For each check, the designs to which no output that needs it applies."""
    refusals = [rating.findings(each.offered) if each.offered else [] for each in outputs]
    idle: dict[Check, Mask] = {}
    for output, found in zip(outputs, refusals, strict=True) if any(refusals) else ():
        lacking = np.zeros(rating.designs.count, dtype=bool)
        for finding in found:
            lacking[finding.rows] = True
        for link in output.check.warnings_from():
            if link is not output.offered:
                idle[link] = idle.get(link, lacking) & lacking
    return idle


def _record(
    results: Results, rows: slice, rating: Rating, outputs: Sequence[Output], warn: bool = True
) -> None:
    to_run, chains = _plan(tuple(output.check for output in outputs), warn)
    meter.count(len(to_run) + 20 * len(outputs), rating.designs.count)
    with np.errstate(all="ignore"):
        idle = _idle(rating, outputs)
        findings = [
            finding.without(idle[check]) if check in idle else finding
            for check, decisive in to_run.items()
            for finding in rating.findings(check)
            if (decisive if finding.is_error else warn)
        ]
        for output, chain in zip(outputs, chains, strict=True):
            findings += _fill(results, rows, rating, output, chain)
        if findings:
            results.record(findings, rows, rating.designs.inch)


def _fill(
    results: Results, rows: slice, rating: Rating, output: Output, chain: list[Check]
) -> list[Finding]:
    """It returns the last guard's finding: no NaN or infinity leaves without an error."""
    values, codes = results.values[output.name][rows], results.codes[output.name][rows]
    failed = rating.failed(output.check)
    failures = np.count_nonzero(failed)
    if failures < failed.size:
        values[:] = output.value(rating)
    if failures:
        for link in reversed(chain):
            for finding in reversed(rating.findings(link)):
                if finding.is_error:
                    codes[finding.rows] = ERROR_CODES.index(finding.kind.code)
        values[failed] = None if output.text else np.nan
    if output.text:
        return []
    beyond = f"{output.name} is beyond the range of numbers; check the sizes, loads and units"
    findings = list(where(~(np.isfinite(values) | failed), NUM, beyond))
    for finding in findings:
        codes[finding.rows], values[finding.rows] = ERROR_CODES.index(NUM), np.nan
    return findings
