"""The kinds of English text that treebanks hardly show, with the bundled model."""

import pytest
from toy_text import notation

import depparse

#: Each kind's texts, with ``¶`` between sentences.
BREAKS = {
    "speech tags": [
        '"Where is the key?" Tom whispered.',
        "“Get out!” Maria screamed, slamming the door.",
        "'Is it far?' asked the child.",
        '"Why not?" I said.',
        '"Will it rain?" Mrs. Dale wondered aloud.',
        "Help! she cried.",
        "Why me? he thought.",
    ],
    "speech with no tag": [
        '"Who is there?" she called. ¶ Nobody answered.',
        '"It is late." ¶ She left the room.',
        '"Go away!" ¶ The door slammed.',
    ],
    "abbreviations before numbers": [
        "The proof is in ch. 4 and in sec. 3.2 of the thesis.",
        "It follows from eq. 12 that the sum is zero.",
        "Turn to p. 45 and read no. 3 aloud.",
        "It weighs approx. 40 kg when full.",
        "They moved on Sept. 4 to the coast.",
        "She ate a fig. ¶ Then she slept.",
    ],
    "abbreviations before names": [
        "The U.N. Security Council voted on Monday.",
        "The E.U. Commission fined the firm.",
        "We visited St. Paul and Mt. Hood with Gov. Brown.",
        "We live in the U.S. ¶ They live in Canada.",
        "He works for Acme Inc. ¶ She does not.",
    ],
    "citations": [
        "The court relied on Doe v. Acme Corp., 45 F.3d 1021, 1025 (9th Cir. 1995).",
        "Cf. State v. Hill, 88 N.W.2d 12 (Minn. Ct. App. 2001).",
        "The claim arises under 42 U.S.C. § 1983 and Fed. R. Civ. P. 12(b)(6).",
        "It appeared in J. Biol. Chem. 270, 1234 (1995).",
        "It is known (Kim et al., 2010, pp. 3-5). ¶ We extend it.",
    ],
    "references after a full stop": [
        "It lowers the risk.7,8 ¶ Most trials agree.",
        "The bridge fell in 1907.[12] ¶ It was rebuilt.",
    ],
    "list items": [
        "1. Open the lid. ¶ 2. Pour the water. ¶ 3. Wait.",
        "These terms apply. ¶ (a) The seller ships the goods. ¶ (b) The buyer pays.",
        "III. Remedies",
        "She is in room 4. ¶ He is next door.",
    ],
    "emphasis": [
        "*Do not touch the wire.* ¶ It is live.",
        "_This matters._ ¶ Read on.",
        "**Is it safe?** ¶ Yes, it is.",
        "Install it first. ¶ **Then restart.**",
        "~~This is wrong.~~ ¶ This is right.",
    ],
}


@pytest.fixture(scope="module")
def parser():
    return depparse.load()


def analysis(sentences):
    return [[(w.lemma, w.upos, w.head, w.deprel) for w in each] for each in sentences]


@pytest.mark.parametrize("kind", BREAKS)
def test_sentence_breaks(parser, kind):
    texts = [text.replace("¶ ", "") for text in BREAKS[kind]]
    found = [" ¶ ".join(each.text for each in parser.tokenize(text)) for text in texts]
    assert found == BREAKS[kind]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("They were singin' and dancin' 'til dawn.", "They were singin' and dancin' 'til dawn|."),
        ("Stop messin’ with ’em.", "Stop messin’ with ’em|."),
        ("She said 'begin' to the boys' dog.", "She said '|begin|' to the boys'=boys+' dog|."),
        ("Christa is gonna win.", "Christa is gonna=gon+na win|."),
    ],
)
def test_apostrophes_and_endings(parser, text, expected):
    assert [notation(each) for each in parser.tokenize(text)] == [expected]


@pytest.mark.parametrize(
    "expected",
    [
        "2.1. Scope",
        "iv) Read the notes|.",
        "Bring (a) a pen and (b) some paper|.",
        "1. Mix it|.",
        "Steps|: 1|. Mix it|.",
        "It takes three (|3|) days (|see step 2|) or more|.",
        "It opened in 1931|.|[|5|]",
    ],
)
def test_the_markers_of_a_list_are_one_token_and_other_numbers_are_not(parser, expected):
    assert [notation(each) for each in parser.tokenize(expected.replace("|", ""))] == [expected]


@pytest.mark.parametrize(
    ("clipped", "full"),
    [
        ("They were singin' and dancin' 'til dawn.", "They were singing and dancing until dawn."),
        ("He keeps talkin’ ’bout work.", "He keeps talking about work."),
        ("I'm lookin' for 'em.", "I'm looking for them."),
    ],
)
def test_clipped_words_are_analysed_as_the_full_ones(parser, clipped, full):
    assert analysis(parser.parse(clipped)) == analysis(parser.parse(full))


PLAIN = "The staff finally didn't find five coffins. They left."


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("ffi", "ﬃ").replace("ff", "ﬀ").replace("fi", "ﬁ"),
        PLAIN.replace("finally", "fi\u00adnal\u00adly").replace("coffins", "cof\u00adfins"),
        PLAIN.replace(" ", "\u200b "),
        PLAIN.replace(" ", " \u200b"),
        PLAIN.replace(" ", " \u2060 "),
        PLAIN.replace("n't", "n\u200b't").replace(".", "\u200b."),
        PLAIN.translate({code: code + 0xFEE0 for code in range(0x21, 0x7F)}),
    ],
)
def test_typesetting_changes_no_analysis(parser, text):
    found = parser.parse(text)
    assert analysis(found) == analysis(parser.parse(PLAIN))
    assert all(text[word.start : word.end] == word.form for each in found for word in each)
