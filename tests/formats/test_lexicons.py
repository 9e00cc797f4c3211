from depparse.formats.lexicons import read_lexicon


def test_a_spreadsheets_quotes_are_no_part_of_a_word(tmp_path):
    (tmp_path / "words.tsv").write_text('"geese"\t"goose"\n""""\t""""\n"\t"\tPUNCT\n')
    expected = [("geese", "goose", "_"), ('"', '"', "_"), ('"', '"', "PUNCT")]
    assert read_lexicon(tmp_path / "words.tsv", ["PUNCT"]) == expected
