import subprocess
import sys

from enface.cli import main


def test_prints_a_sentence_a_line_and_an_empty_line_between_paragraphs(tmp_path, capsys):
    (tmp_path / "book.txt").write_text("Chapter 1\n\nIt rained.[1] We left.\n\n[1] Hard.\n\nThe end came.")
    assert main(["text", str(tmp_path / "book.txt"), "--language", "en"]) == 0
    assert capsys.readouterr() == ("Chapter 1\n\nIt rained.\nWe left.\n\nThe end came.\n", "")


def test_an_unsure_encoding_warns_and_can_be_chosen(tmp_path, capsys):
    (tmp_path / "book.txt").write_bytes("A hajó elment, és ő várt.".encode("cp1250"))
    command = ["text", str(tmp_path / "book.txt"), "--language", "hu"]
    main(command)
    assert "--encoding with one of cp1250" in capsys.readouterr().err
    main([*command, "--encoding", "cp1250"])
    assert capsys.readouterr() == ("A hajó elment, és ő várt.\n", "")


def test_a_refusal_is_one_line_and_a_failure(tmp_path, capsys):
    (tmp_path / "book.txt").touch()
    assert main(["text", str(tmp_path / "book.txt")]) == 1
    assert capsys.readouterr() == ("", "enface: book.txt: the file is empty. Download or export it again.\n")


def test_plain_text_loads_no_heavy_library(tmp_path):
    (tmp_path / "book.txt").write_text("渡船开了。")
    program = (
        "import sys; from enface.cli import main; main(sys.argv[1:]);"
        "print(sorted({'django', 'numpy', 'lxml', 'PIL', 'py3langid'} & set(sys.modules)))"
    )
    result = subprocess.run(
        [sys.executable, "-c", program, "text", tmp_path / "book.txt"], capture_output=True, check=True
    )
    assert result.stdout.decode() == "渡船开了。\n[]\n"


def test_a_language_that_is_no_code_is_refused(capsys):
    assert main(["text", "book.txt", "--language", "klingon"]) == 1
    assert "'klingon' is not a language code" in capsys.readouterr().err
