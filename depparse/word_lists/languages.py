"""The function words of each language, by its code.

A new kind of word is a field of `FunctionWords`. A language whose lists grow long gets a module
beside `english`.
"""

from typing import NamedTuple

from depparse.word_lists import english
from depparse.word_lists.english import words


class FunctionWords(NamedTuple):
    """The words that bear on what a clause states: lemmas or forms, in lower case.

    All languages but English are looked up together. So a word is left out if another language has
    it in the same relation with another meaning, as Romanian "nu" (not) is "now" in Dutch.
    """

    conditionals: frozenset[str] = frozenset()
    #: A word with the feature ``Polarity=Neg`` or ``PronType=Neg`` need not be listed.
    negations: frozenset[str] = frozenset()
    #: Auxiliaries, verbs and adverbs. A mood such as ``Mood=Cnd`` or ``Mood=Pot`` needs no word.
    modals: frozenset[str] = frozenset()
    #: Modals of several words that hold a negation and yet negate nothing, spelled without spaces.
    modal_idioms: frozenset[str] = frozenset()
    #: The endings that make a verb modal if an auxiliary follows it.
    modal_endings: frozenset[str] = frozenset()
    #: The auxiliaries of the passive and the prepositions of its agent, where labels do not tell.
    passives: frozenset[str] = frozenset()
    agents: frozenset[str] = frozenset()


FUNCTION_WORDS = {
    "ar": FunctionWords(
        negations=words("لا لم لن ليس ليست"),
        modals=words("يمكن يجب ينبغي ربما"),
    ),
    "cs": FunctionWords(
        conditionals=words("pokud"),
        negations=words("ne nikdy není nejsou nebyl nebyla nebylo nebyli nemá nemůže"),
        modals=words("moci muset smět možná asi"),
    ),
    "da": FunctionWords(
        conditionals=words("hvis"),
        negations=words("ikke aldrig ingen intet"),
        modals=words("kunne skulle måtte burde måske"),
        passives=words("blive"),
        agents=words("af"),
    ),
    "de": FunctionWords(
        conditionals=words("wenn falls"),
        negations=words("nicht nie niemals kein weder"),
        modals=words(
            "können müssen sollen dürfen mögen wollen würde würden könnte hätte wäre vielleicht "
            "wahrscheinlich"
        ),
    ),
    "el": FunctionWords(
        negations=words("δεν δε μην ποτέ"),
        modals=words("μπορώ μπορεί πρέπει ίσως"),
    ),
    "en": FunctionWords(
        conditionals=english.CONDITIONALS | english.OTHER_CONDITIONALS,
        negations=english.NEGATIVE_WORDS,
        modals=english.MODALS,
        agents=words("by"),
    ),
    "es": FunctionWords(
        conditionals=words("si"),
        negations=words("no nunca jamás tampoco ningún ninguno"),
        modals=words("poder deber tener quizá quizás probablemente"),
    ),
    "fa": FunctionWords(
        negations=words("نه نیست نیستند هرگز نباید"),
        modals=words("باید نباید بایست توانست شاید"),
    ),
    "fi": FunctionWords(
        conditionals=words("jos"),
        negations=words("ei eikä"),
        modals=words("voida täytyä saattaa pitäisi ehkä"),
    ),
    "fr": FunctionWords(
        conditionals=words("si"),
        negations=words("pas jamais aucun"),
        modals=words("pouvoir devoir falloir peut-être probablement"),
    ),
    "he": FunctionWords(
        negations=words("לא אין אינו אינה אינם"),
        modals=words("יכול יכולה צריך צריכה עשוי עלול חייב אולי"),
    ),
    "hi": FunctionWords(
        conditionals=words("अगर यदि"),
        negations=words("नहीं न मत"),
        modals=words("सकना चाहिए पड़ना शायद"),
    ),
    "hr": FunctionWords(
        conditionals=words("ako"),
        negations=words("ne nije nisu nikad nikada neće nemati"),
        modals=words("moći morati trebati smjeti možda"),
    ),
    "id": FunctionWords(
        negations=words("tidak tak bukan belum jangan"),
        modals=words("bisa dapat harus boleh mungkin"),
    ),
    "it": FunctionWords(
        conditionals=words("se"),
        negations=words("non nessuno"),
        modals=words("potere dovere volere forse probabilmente"),
    ),
    "ja": FunctionWords(
        negations=words("ない 無い ぬ ず まい"),
        modals=words("べし できる たい らしい だろう でしょう"),
        modal_idioms=words(
            "かもしれない かもしれません なければならない なければならなかっ なければなりません "
            "なければいけない なくてはならない なくてはいけない ねばならない"
        ),
    ),
    "ko": FunctionWords(
        negations=words(
            "안 못 않 않다 않았다 않는다 못하 못했다 못한다 아니 아니다 없 없다 없었다"
        ),
        modals=words("수 싶 아마"),
        modal_endings=words("야"),
    ),
    "la": FunctionWords(
        negations=words("non haud numquam nec neque"),
        modals=words("possum debeo fortasse"),
    ),
    "lt": FunctionWords(
        conditionals=words("jei jeigu"),
        negations=words("ne nėra niekada"),
        modals=words("galėti privalėti reikėti galbūt turbūt"),
    ),
    "lv": FunctionWords(
        negations=words("ne nav nekad"),
        modals=words("varēt drīkstēt vajadzēt varbūt"),
    ),
    "nl": FunctionWords(
        conditionals=words("indien"),
        negations=words("niet nooit geen"),
        modals=words("kunnen moeten mogen willen zou zouden misschien waarschijnlijk"),
    ),
    "no": FunctionWords(
        conditionals=words("hvis"),
        negations=words("ikke ikkje aldri ingen"),
        modals=words("kunne skulle måtte burde kanskje"),
        passives=words("bli"),
        agents=words("av"),
    ),
    "pl": FunctionWords(
        conditionals=words("jeśli jeżeli gdyby"),
        negations=words("nie nigdy"),
        modals=words("móc musieć powinien można trzeba by"),
    ),
    "pt": FunctionWords(
        conditionals=words("se"),
        negations=words("não nunca jamais nenhum"),
        modals=words("poder dever talvez provavelmente"),
    ),
    "ro": FunctionWords(
        conditionals=words("dacă"),
        negations=words("niciodată niciun"),
        modals=words("putea trebui ar probabil"),
    ),
    "ru": FunctionWords(
        conditionals=words("если"),
        negations=words("не нет никогда нельзя"),
        modals=words("мочь смочь должен должный можно нельзя бы возможно"),
    ),
    "sk": FunctionWords(
        negations=words("nie nikdy nemá nemôže"),
        modals=words("môcť musieť smieť možno"),
    ),
    "sl": FunctionWords(
        conditionals=words("če"),
        negations=words("ne nikoli"),
        modals=words("lahko morati smeti morda mogoče"),
    ),
    "sr": FunctionWords(
        negations=words("ne nije nisu nikad nikada neće nemati"),
        modals=words("moći morati trebati možda"),
    ),
    "sv": FunctionWords(
        negations=words("inte aldrig ingen inget inga"),
        modals=words("kunna måste böra skulle kanske"),
        passives=words("bli"),
        agents=words("av"),
    ),
    "th": FunctionWords(
        negations=words("ไม่ ไม่ได้ ไม่ใช่ ไม่มี มิได้"),
        modals=words("อาจ อาจจะ ต้อง ควร สามารถ คง น่าจะ"),
    ),
    "tr": FunctionWords(
        negations=words("değil yok asla"),
        modals=words("belki"),
    ),
    "uk": FunctionWords(
        conditionals=words("якщо"),
        negations=words("не немає ніколи"),
        modals=words("могти змогти мусити повинен повинний можна б би можливо"),
    ),
    "zh": FunctionWords(
        conditionals=words("如果"),
        negations=words(
            "不 没 沒 没有 沒有 未 不是 不会 不會 不能 并非 並非 从未 從未 尚未 无法 無法"
        ),
        modals=words("能 能够 能夠 不能 可以 可能 必须 必須 应该 應該 应 應 也许 也許"),
    ),
}
#: A sentence does not say what language it is in, so the rules look in all the lists at once.
ANY_LANGUAGE = FunctionWords(
    *(frozenset().union(*lists) for lists in zip(*FUNCTION_WORDS.values(), strict=True))
)
