import pytest

from tieline.files.text import read_text
from tieline_api.errors import InvalidInput

TEXT = 'name = "Gaz de Lacq, épuré"\ntb = "150 °C"\n'


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_every_way_of_saving_gives_the_same_text(tmp_path, encoding, line_end):
    (tmp_path / "a").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(tmp_path / "a") == TEXT


@pytest.mark.parametrize("data", ["метан".encode("cp1251"), "甲烷".encode("gbk"), "150 °C".encode() + b" \xe9"])
def test_text_that_would_be_garbled_is_refused(tmp_path, data):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(InvalidInput, match="Save it as UTF-8"):
        read_text(tmp_path / "a")


def test_a_binary_file_is_refused(tmp_path):
    (tmp_path / "book.toml").write_bytes(b"PK\x03\x04\x14\x00\x06\x00\x08\x81\x8d\x90 a spreadsheet")
    with pytest.raises(InvalidInput, match="not a text file"):
        read_text(tmp_path / "book.toml")


@pytest.mark.parametrize("name", ["absent.toml", "."])
def test_what_cannot_be_read_is_named(tmp_path, name):
    with pytest.raises(InvalidInput, match="Cannot read"):
        read_text(tmp_path / name)
