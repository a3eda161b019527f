"""What a fetch did."""

from dataclasses import dataclass, field, fields

from ildb.load.report import IngestReport


@dataclass
class FetchReport(IngestReport):
    found: int = 0  # data sets of ILThermo, or files of ThermoML, that were asked for
    failures: list[str] = field(default_factory=list)  # not downloaded; the next run tries again

    def add(self, commit: IngestReport) -> None:
        for name in (one.name for one in fields(commit)):
            own, more = getattr(self, name), getattr(commit, name)
            setattr(self, name, own | more if type(own) is dict else own + more)
