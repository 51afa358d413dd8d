import sys

from bplp.cli.output import say


def test_a_terminal_gets_a_table_without_control_characters(run, write, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    _, out, _ = run("predict", write("user,item\na\x1b[2J,x\nb,y\n"))
    assert out.split()[:4] == ["row", "column", "score", r"a\x1b[2J"]


def test_a_warning_is_one_line_and_a_formula_stays_text(run, write):
    _, out, err = run("predict", write("user,item\n=1+1,x\nb,X\n"))
    assert out.splitlines()[1].startswith("'=1+1,X,")
    assert err.startswith("warning: column labels that differ only in case")


def test_prose_is_wrapped_between_words_and_a_command_to_paste_is_not(capsys, monkeypatch):
    prose, command = "use --missing-fraction here " * 9, "  bplp predict " + "--row a " * 20
    monkeypatch.setenv("COLUMNS", "40")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    say(prose, command)
    *lines, last = capsys.readouterr().err.splitlines()
    assert " ".join(lines).split() == prose.split() and max(map(len, lines)) < 40
    assert last == command
