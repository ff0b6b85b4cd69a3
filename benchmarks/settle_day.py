"""Time a full-size day from its files to posted invoices, PDFs apart: python -m benchmarks.settle_day"""

import multiprocessing
import os
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django

from benchmarks import full_size_day
from portal.embedded import postgres


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch).resolve()
        os.environ.pop("DATABASE_URL", None)
        os.environ |= {"TRUEUP_HOME": str(home), "DJANGO_SETTINGS_MODULE": "portal.settings"}
        # In another process, so that generating the day does not count towards the peak memory.
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            paths = pool.apply(full_size_day.write, [home])
        django.setup()
        try:
            _measure(paths)
        finally:
            postgres.release(home)


def _measure(paths: tuple[Path, Path]) -> None:
    from django.db import connection

    from invoices.models import Invoice
    from portal.management import base
    from settlements.models import IntervalAmounts, Run, Series, Statement
    from settlements.operations import ingestion, market, sandbox
    from settlements.queries import market as market_queries
    from settlements.queries import verification
    from settlements.readers import files
    from settlements.rules import intervals

    base.migrate()
    market.create(sandbox_date=full_size_day.DAY)
    dam, initial, *_ = market_queries.schedule().entries(full_size_day.DAY)
    with _timed("File to posted invoices"):
        with _timed("  read the files"):
            contents = [files.read_path(path) for path in paths]
        with _timed("  store them"):
            ingestion.ingest(contents, by="benchmark")
        values = contents[1].row_count
        del contents
        for entry in (dam, initial):
            with _timed(f"  post the {entry.statement.label} Statements and their invoices"):
                sandbox.advance(intervals.end_of(entry.post_date), sends_mail=False)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**30 if sys.platform == "darwin" else 2**20)
    print(f"{'Peak memory, PostgreSQL apart':<56}{peak:6.2f} GiB")
    runs = Run.objects.filter(operating_day=full_size_day.DAY)
    with _timed("verify"):
        differences = [difference for run in runs for difference in verification.differences(run)]
    if len(runs) != 2 or differences:
        sys.exit(f"The day did not settle: {len(runs)} runs, {differences[:3]}")
    with connection.cursor() as cursor:
        cursor.execute(f'SELECT sum(cardinality("values")) FROM {IntervalAmounts._meta.db_table}')
        (amounts,) = cursor.fetchone()
    print(
        f"{values:,} values in {Series.objects.count():,} series gave {amounts:,} amounts, "
        f"{Statement.objects.count():,} statements and {Invoice.objects.count():,} invoices, on {os.cpu_count()} cores."
    )


@contextmanager
def _timed(step: str) -> Iterator[None]:
    started = time.perf_counter()
    yield
    print(f"{step:<56}{time.perf_counter() - started:6.2f} s", flush=True)


if __name__ == "__main__":
    main()
