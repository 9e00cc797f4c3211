import pytest

from depparse.quotations import Quotation, quoted_spans
from depparse.support.limits import MAX_QUOTED_SENTENCES


@pytest.mark.parametrize(
    ("text", "quoted", "left_open"),
    [
        ('He said "no" and "never".', ['"no"', '"never"'], ""),
        ('It rained," she said.', ['It rained,"'], ""),
        ("Er sagte: „Es regnet.“", ["„Es regnet.“"], ""),
        ("Er sagte: »Es regnet.« Gut.", ["»Es regnet.«"], ""),
        ("Il dit : « Il pleut » et part.", ["« Il pleut »"], ""),
        ("他说：“下雨了。”他走了。", ["“下雨了。”"], ""),
        ("`` It rained , '' she said", ["`` It rained , ''"], ""),
        ("‘We didn’t go,’ she said.", ["‘We didn’t go,’"], ""),
        ("She said: 'We won.", ["'We won."], "'"),
        ("\"He said 'no'.", ["\"He said 'no'."], '"'),
        ("The workers' union got 'em a 12\" screen.", [], ""),
    ],
)
def test_quoted_spans(text, quoted, left_open):
    spans, opened = quoted_spans(text)
    assert ([text[start:end] for start, end in spans], opened) == (quoted, left_open)


def test_a_quotation_ends_with_its_mark_its_paragraph_or_the_limit():
    def states(*sentences):
        quotation = Quotation()
        return [bool(quotation.advance(each.split("\n"))) for each in sentences]

    assert states('# text = "A.', "# text = B.", '# text = C."', "# text = D.") == [0, 1, 1, 0]
    assert states('# text = "A.', "# newpar\n# text = B.") == [0, 0]
    assert sum(states('# text = "A.', *["# text = B."] * 50)) == MAX_QUOTED_SENTENCES - 1
