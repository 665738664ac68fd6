"""What a worker does with an uploaded log."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from tempfile import TemporaryFile
from typing import IO, Any

from fleet.exchange.report import Seen
from fleet.exchange.run import Progress
from fleet.logs.guessing import guess_mapping, name_column
from fleet.logs.importing import import_log
from fleet.logs.mapping import Mapping
from fleet.logs.opening import open_log, variables
from fleet.logs.report import LogReport
from fleet.models import ImportJob
from fleet.services import Rejected
from lifecalc.tables import TableError, open_tables, text

SAMPLED_BLOCKS = 25


@dataclass(slots=True)
class UploadReport(LogReport):
    """Adds what the matching form offers: the mapping used, the workbook's sheets, and the name column's names."""

    mapping: dict[str, Any] = field(default_factory=dict)
    sheets: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    unmatched: bool = False


def run_log_job(job: ImportJob, now: datetime, progress: Progress) -> UploadReport:
    report, dry_run = UploadReport(), job.state == ImportJob.State.CHECKING
    if not job.author.has_perm("fleet.add_logblock"):
        report.fault("", "Your role may not import logs. Ask a planner.")
        return report
    # What is saved is what was previewed, also where the mapping was a guess.
    report.mapping = job.options.get("mapping") or job.report.get("mapping") or {}
    with TemporaryFile() as file:
        for pk in job.files.values_list("pk", flat=True):
            file.write(job.files.get(pk=pk).data)
        try:
            mapping = _look(file, job.title, report)
            report.mapping = mapping.as_json()
            import_log(
                file, job.title, mapping, author=job.author, now=now, dry_run=dry_run, progress=progress, report=report
            )
        except TableError as error:
            report.fault("", str(error))
        except Rejected as error:
            report.unmatched = True
            for message in error.messages:
                report.fault("", message)
    return report


def _look(file: IO[bytes], name: str, report: UploadReport) -> Mapping:
    """Notes the file's titles and first cells, and guesses a mapping if there is none yet."""
    mapping = Mapping.from_json(report.mapping)
    sheets = [sheet.name for sheet in open_tables(file, name=name, encoding=mapping.encoding or None)]
    report.sheets = sheets if len(sheets) > 1 else []
    if report.sheets and mapping.sheet not in sheets:
        try:
            mapping = replace(mapping, sheet=open_log(file, name, replace(mapping, sheet="")).name)
        except TableError:
            mapping = replace(mapping, sheet=sheets[0])
    table = open_log(file, name, mapping)
    block = next(table.blocks(lambda fault: None), None)
    columns = (map(text, block.column(place)) if block else () for place in range(len(table.header)))
    samples = [[cell[:40] for cell in dict.fromkeys(column) if cell][:3] for column in columns]
    report.seen.append(Seen(table.label, "log", table.header, samples, []))
    names = mapping.name_column if report.mapping else name_column(table.header)[0]
    if names and (place := table.find(names)) is not None:
        report.names = variables(table, place, SAMPLED_BLOCKS)
    if report.mapping:
        return mapping
    return replace(guess_mapping(table.header, samples, report.names), sheet=mapping.sheet)
