import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput

from ildb.cli.prompt import MOST_ROWS, _history, converse

CTRL_C, CTRL_D = "\x03", "\x04"


@pytest.fixture
def type_in(db, capsys):
    def type_in(keys):
        with create_pipe_input() as keyboard, create_app_session(keyboard, DummyOutput()):
            keyboard.send_text(keys + CTRL_D)
            converse(db, "csv")
        return capsys.readouterr()

    return type_in


def test_a_statement_may_span_lines_and_an_error_does_not_end_the_prompt(type_in):
    printed = type_in("SELECT nothing;\rSELECT aard(11, 10)::INT\rAS a;\r")
    assert "Error" in printed.err
    assert printed.out.split() == ["a", "10"]


def test_ctrl_c_drops_the_statement_and_quit_leaves(type_in):
    printed = type_in(f"SELECT 1 +\r{CTRL_C}SELECT 2 AS a;\rquit\rSELECT 3 AS b;\r")
    assert printed.out.split() == ["a", "2"]


def test_a_long_result_is_cut_and_says_so(type_in):
    printed = type_in("FROM range(1000);\r")
    assert len(printed.out.split()) == 1 + MOST_ROWS
    assert f"first {MOST_ROWS} rows" in printed.err


def test_the_history_outlives_the_prompt(type_in):
    type_in("SELECT 41 + 1 AS a;\r")
    assert "SELECT 41 + 1 AS a;" in list(_history().load_history_strings())
