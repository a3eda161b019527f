"""The tutorial's tables are right, and its text quotes them truly."""

import re
import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from pytest import approx

from ildb.cli import cli

ROOT = Path(__file__).parents[2]
TEXT = (ROOT / "docs" / "tutorial-experimentalist.md").read_text(encoding="utf-8")
M_1, M_2 = 72.107, 549.913


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    """Follow the tutorial as far as its figures, and give a reader of the files that it makes."""
    docs = runpy.run_path(str(ROOT / "tests" / "docs" / "test_docs.py"))
    folder = tmp_path_factory.mktemp("tutorial")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for _, file, code in docs["BLOCK"].findall(TEXT.partition("## 6.")[0]):
            if file:
                Path(file).write_text(code, encoding="utf-8")
                continue
            for _, *words in docs["commands"](code):
                words += ["-o", "flags.csv"] if words[0] == "flags" else []
                result = CliRunner().invoke(cli, ["--db", "db", *words], catch_exceptions=False)
                assert result.exit_code == 0, result.stderr
    return lambda name: pd.read_csv(folder / f"{name}.csv")


def test_the_excess_table_follows_from_the_spreadsheets(table):
    mixtures = table("mixtures")
    pure = table("pure").set_index(["liquid", "t (°C)"])
    one, two = (pure.loc[name].loc[mixtures["t (°C)"]] for name in ("butanone", "[P66614][DCA]"))
    rho, rho_1, rho_2 = (rows["density (g/cm3)"].to_numpy() for rows in (mixtures, one, two))
    x = mixtures.x1.to_numpy()
    volumes = x * M_1 * (1 / rho - 1 / rho_1) + (1 - x) * M_2 * (1 / rho - 1 / rho_2)
    deviations = mixtures.nD.to_numpy() - x * one.nD.to_numpy() - (1 - x) * two.nD.to_numpy()

    found = table("excess_table")
    assert found.ve_cm3_mol.to_numpy() == approx(volumes, abs=1e-4)
    assert found.delta_n.to_numpy() == approx(deviations)
    assert {*found.density_1_origin, *found.density_2_origin} == {"same paper"}


def test_the_fit_finds_the_coefficients_that_made_the_data(table):
    fit = table("redlich_kister").query("t_k == 298.15")
    points = table("excess_table").query("t_k == 298.15")
    x = points.x_1.to_numpy()
    design = (x * (1 - x))[:, None] * np.vander(2 * x - 1, 3, increasing=True)
    assert fit.cm3_mol.to_numpy() == approx(np.linalg.lstsq(design, points.ve_cm3_mol)[0])
    assert (abs(fit.cm3_mol - [-4.4, -2.4, -1.8]) < 3 * fit.standard_error).all()


@pytest.mark.parametrize(("position", "name"), [(0, "excess_table"), (1, "redlich_kister")])
def test_the_printed_rows_are_in_the_files(table, position, name):
    lines = re.findall(r"(?:^\|.*\n)+", TEXT, re.MULTILINE)[position].splitlines()
    header, _, *rows = (line.strip("| ").split(" | ") for line in lines)
    found = table(name)[header].to_numpy()
    for row in rows:
        digits = [len(cell.partition(".")[2]) for cell in row]
        rounded = [
            [f"{value:.{n}f}" if n else value for value, n in zip(values, digits, strict=True)]
            for values in found
        ]
        assert row in rounded


def test_the_figures_in_the_text(table):
    lee = table("literature").query("source.str.startswith('K.-H. Lee')").set_index("property")
    rules = table("mixing_rules").set_index("estimator").aard_pct
    ours, theirs = table("against_lee").ve_cm3_mol
    assert table("flags").empty
    assert lee.n["density"] == 6
    assert theirs == approx(-4.4696 / 4)  # A1 of Lee's Table 9
    for claim in (
        f"densities are {-lee.mean_deviation_pct['density']:.2f} % below",
        f"indices {lee.mean_deviation_pct['refractive_index']:.2f} % above",
        f"indices by {rules['refractive_index_lorentz1880']:.2f} %",
        f"Gladstone-Dale by {rules['refractive_index_gladstone1858']:.2f} %",
        f"ours gives {ours:.3f} cm³/mol, and Lee's {theirs:.3f}",
    ):
        assert claim in " ".join(TEXT.split())
