"""The bundled database against the papers."""

import pytest


@pytest.mark.parametrize(
    ("view", "author", "count"),
    [
        ("pure", "K.-H. Lee", 35 + 35 + 26),  # Tables 2, 3 and 4
        ("mixtures", "K.-H. Lee", 6 * 11 * 2),  # Table 8
        ("mixtures", "Y. Li", 12 * 8 * 2),  # Table 3
        ("pure", "M. H. Vakili", 29),  # Table 4
    ],
)
def test_each_table_is_whole(bundled, view, author, count):
    query = f"SELECT count(*) FROM {view} WHERE starts_with(source, '{author}')"
    assert bundled.sql(query).fetchall() == [(count,)]


def test_a_misprint_is_kept_and_noted(bundled):
    query = "SELECT remark FROM measurements WHERE value = 897.70 AND t_k = 303.15"
    ((remark,),) = bundled.sql(query).fetchall()
    assert "0.89700" in remark
