"""Storing a stream of records, in batches, leaving out what is already present."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from ildb.errors import InputError
from ildb.identify.resolver import Resolver
from ildb.load import identity
from ildb.load.amend import rederive_mole_fractions, stored_datasets
from ildb.load.batch import Batch, Columns
from ildb.load.register import UNRESOLVED, Register
from ildb.load.report import IngestReport
from ildb.records import Dataset, Notice, Record, Reject
from ildb.store.transaction import Transaction

BATCH_POINTS = 150_000  # bounds the memory; each batch is one Parquet file


class Loader:
    """One ingest. Call `load` for each input, then `finish`."""

    def __init__(
        self,
        transaction: Transaction,
        resolver: Resolver,
        *,
        strict: bool = False,
        only_ionic_liquids: bool = False,
    ) -> None:
        self.report = IngestReport()
        self._transaction = transaction
        self._strict = strict
        self._only_ionic_liquids = only_ionic_liquids
        self._register = Register(transaction, resolver)
        self._datasets = stored_datasets(transaction)
        self._former_ids = {
            row["signature"]: row["dataset_id"]
            for row in transaction.rows("FROM stored_former_ids")
        }
        self._source_ids = {r["source_id"] for r in transaction.rows("FROM stored_sources")}
        self._new_sources: list[dict[str, Any]] = []
        self._signatures: set[str] = set()
        self._signed_with: int | None = None
        self._waiting: list[Dataset] = []
        self._waiting_points = 0

    def load(self, input_name: str, records: Iterable[Record]) -> None:
        yielded = False
        for record in records:
            if isinstance(record, Notice):
                self.report.notices.append(record)
            elif isinstance(record, Reject):
                self._reject(record)
            elif record.points:
                yielded = True
                self._waiting.append(record)
                self._waiting_points += len(record.points)
                if self._waiting_points >= BATCH_POINTS:
                    self._flush()
        if not yielded:
            if self._strict:
                raise InputError(f"{input_name}: no values were found; nothing was stored (strict)")
            self.report.empty_inputs.append(input_name)

    def finish(self) -> IngestReport:
        self._flush()
        self._register.save({key for row in self._datasets.values() for key in row["name_ids"]})
        self._transaction.append("sources", self._new_sources)
        rederive_mole_fractions(self._transaction, self._register)
        if self.report.rejects:
            stored = {Reject(**row) for row in self._transaction.rows("FROM stored_rejects")}
            new = [reject for reject in dict.fromkeys(self.report.rejects) if reject not in stored]
            self._transaction.append("rejects", [asdict(reject) for reject in new])
        return self.report

    def _reject(self, reject: Reject) -> None:
        if self._strict:
            raise InputError(f"{reject}; nothing was stored (strict)")
        self.report.rejects.append(reject)

    def _flush(self) -> None:
        register, batch = self._register, Batch()
        register.identify(c.mention for dataset in self._waiting for c in dataset.components)
        if self._signed_with != len(register.reassigned):
            self._signed_with = len(register.reassigned)
            self._signatures = {self._signature(row) for row in self._datasets.values()}
        for dataset in self._waiting:
            self._add(dataset, batch)
        self._waiting, self._waiting_points = [], 0
        if batch.datasets:
            self._transaction.append("datasets", batch.datasets)
            self._transaction.append("measurements", batch.measurements())

    def _signature(self, row: dict[str, Any]) -> str:
        compound_ids = (self._register.names[key]["compound_id"] for key in row["name_ids"])
        return identity.signature(row["cited_id"], row["fingerprint"], row["roles"], compound_ids)

    def _add(self, dataset: Dataset, batch: Batch) -> None:
        report = self.report
        names = [self._register.name_of(component.mention) for component in dataset.components]
        compounds = [self._register.compounds[name["compound_id"]] for name in names]
        if self._only_ionic_liquids and not any(c["is_ionic_liquid"] for c in compounds):
            report.datasets_filtered += 1
            return
        report.unresolved |= {n["name"]: n["note"] for n in names if n["resolved_by"] == UNRESOLVED}

        columns, source_id = Columns(dataset), identity.source_id(dataset.source)
        name_ids = [name["name_id"] for name in names]
        row = {
            "cited_id": source_id if dataset.source.cited else None,
            "fingerprint": columns.fingerprint.numbers,
            "roles": columns.fingerprint.roles,
            "name_ids": name_ids,
        }
        signature = self._signature(row)
        if signature in self._signatures:
            report.datasets_present += 1
            return
        dataset_id = self._former_ids.get(signature, signature)
        while dataset_id in self._datasets:  # held by a set whose compound was since corrected
            dataset_id = identity.content_id("d", dataset_id)
        self._signatures.add(signature)
        self._datasets[dataset_id] = row
        if source_id not in self._source_ids:
            self._source_ids.add(source_id)
            self._new_sources.append({"source_id": source_id} | asdict(dataset.source))

        ids = {"dataset_id": dataset_id, "source_id": source_id, "name_ids": name_ids}
        if reason := batch.add(columns, ids, [compound["molar_mass"] for compound in compounds]):
            report.without_mole_fractions[reason] += 1
        report.datasets_added += 1
        report.values_added += len(dataset.points)
        report.pressures_assumed += int(columns.p_assumed.sum())
