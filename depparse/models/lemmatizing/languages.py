"""The bundled languages that have a dictionary, by their codes. `Inflection` explains the tables.

Chinese, Japanese, Korean and Thai have none, and Latin's is for non-commercial use only.
"""

from depparse.models.lemmatizing.inflections import Inflection

# A dictionary files "práctica" under "práctico", and a treebank does not.
_NOT_MASCULINE = "(?<!o)(?<!dor|sor|tor)"

_GERMAN = Inflection(
    "de",
    shapes={
        "VERB": "[^e]en|knien|e[lr]n|tun|sein",
        "ADJ": "(?<!ene|nde|.te)(?<!ene[mnrs]|nde[mn]|rte[mnrs])",
    },
    rewrites=r"""
        VERB  ß(t|te|ten|)         ss\1
        VERB  e?s?t                st est t en n
        VERB  en                   t et
        VERB  e                    en est st
        VERB  (?<=[^e])            st est en
        ADJ   e[mnrs]?             0 e
        NOUN  (?<=e)[ns]           0
    """,
    irregular={
        "VERB": """
            geboten=bieten gedacht=denken gefällt=gefallen gestanden=stehen
            weiß,weißt=wissen gegessen=essen genutzt=nutzen
            verdorben=verderben geraten=raten
        """,
        "PRON": "dich,dir=du",
        "DET": "eure,eurem,euren,eurer,eures=euer",
    },
    capital_nouns=True,
    capital_adjectives="(?<!isch)(?<!lich)(?<!ig)er",
    compounding=True,
    links=(("s", ""), ("n", "n")),
)

_SPANISH = Inflection(
    "es",
    shapes={"VERB": "[aeií]r", "NOUN:Gender=Fem": _NOT_MASCULINE, "ADJ": "(?<![ao]s)"},
    rewrites=r"""
        VERB  ([aií])d[oa]s?       \1r \1mos
        VERB  ([ae])               \1n \1s \1mos
        VERB  ([ae])[sn]           \1n \1s \1
        VERB  o                    an en as es
        VERB  ia(s|n|mos|)         ía\1
        VERB  io                   ió
        VERB  ([aei])r(se|me|te|nos|l[oae]s?)   \1r
        ADJ   as?|os               o
    """,
    irregular={
        "VERB": "vino=venir dicho=decir hecho=hacer visto=ver puesto=poner sal=salir ve=ver",
        "PRON": "os=tú",
        "ADJ": "buena,buenas,buenos=bueno",
    },
)

_FINNISH = Inflection(
    "fi",
    shapes={
        "VERB": "[aeiouyäö][aä]|(?:[aeiouyäö][dt]|hd|st|ll|nn|rr)[aä]|^ei",
        "NOUN": "(?<![^m]aa)(?<![^pjs]ää)(?<![ouyö][aä])(?<!mise)(?<!lle)",
        "ADJ": "(?<![^p]aa)(?<!ää)(?<![ouyö][aä])(?<!ll[aä]|ss[aä]|lle|mpi)(?<!mmat|immä)",
        "ADJ:Degree=Sup": "(?<!in)",
    },
    rewrites=r"""
        *     (kin|k[aä]{2}n|k[oö]s?|h[aä]n|p[aä]s?)   0 n
        *     kse(en|ni|si|mme|nne|ns[aä])             ksi 0
        *     (ni|si|mme|nne|ns[aä])                   n 0 t
        *:psor  (?<=([aäe]))\1n                          0
        VERB  (tt|t)(u|av[a])                          \1iin \1aisiin
        VERB  (tt|t)(y|äv[ä])                          \1iin \1äisiin
        VERB  ([nlrs])([uy]t|e[ei][a-zä]{1,7})       \1ee \1emme \1ut \1yt
        VERB  [ei]?[vm][aä]                            isi isimme
        VERB  [vm]([aä])                               v\1t m\1ss\1 mme
        VERB  (t[uy])[a-zäö]{1,5}                      \1
        VERB  ([vm])([aäi])[a-zäö]{0,5}                \1a \1ä
        VERB  (?<=[aeiouyäö])                          mme tte
        VERB  (n|t|en|ess[aä])                         mme a ä
        ADJ:Degree=Cmp  (mpi|mp[aäi].*|mm[aäi].*)          n
        ADJ:Degree=Cmp  e(mpi|mp[aäi].*|mm[aäi].*)         an än
        ADJ:Degree=Sup  i(n|mp[aäi].*|mm[aäi].*)           an än en in
        *     (ss[aä]|st[aä]|ll[aäe]|lt[aä]|ksi)       n ssa ssä lta ltä ksi
        NOUN  (?<=[aeiouyäö])[nt]                      ssa ssä lta ltä
        NOUN  -                                        0
    """,
    endings=r"""
        *     (?<=.):[a-zäö]+                          0
        NOUN  mis(e|t[aä]|i)[a-zäö]{0,7}               minen
        NOUN  (uu|yy)(d|t|ks)[eit][a-zäö]{0,7}         \1s
        NOUN  ([uyoö])(ks[ei][a-zäö]{0,7}|st[aä])      \1s
        ADJ   is(e[a-zäö]{1,7}|t[aä]|ten|i[aäeilnsk][a-zäö]{0,6})   inen
    """,
    irregular={
        "NOUN": "ajan,ajassa,ajasta,ajalla,ajaksi=aika työ=työ",
        "ADJ": "paras,parasta,parhaan,parhaat,parhaita,parhaiden,parempi,parempaa=hyvä",
        "VERB": "alettiin,aletaan,alettu=alkaa",
    },
    loose_ends="-–",
    compounding=True,
    compound_mark="#",
    links=(("n", "n"), ("s", "nen")),
    suffixes=(
        "(l{0,2}|m|ll?i|t)[aä]?inen|[lm]inen|.?t[oö]n|.?[uy][uy]s|"
        ".?t[aä]j[aä]|[sn]t[oö]|t?t[aä]v[aä]"
    ),
)

_RUSSIAN = Inflection(
    "ru",
    shapes={
        "VERB": "(?:[аеёиоуыяз]ть|сть|[йсзд]ти|чь)(?:ся|сь)?",
        "ADJ": "[^кгхжшщч]ый|[ио]й(?:ся)?|[ои]в|ин",
        "NOUN": "(?<!ый)",
    },
    rewrites=r"""
        VERB  ([уюая])щ[а-я]{2,3}?(ся|)                \1т\2
        VERB  вш[а-я]{2,3}?(ся|)                       ть\1 л\1
        VERB  ш[а-я]{2,3}?(ся|)                        \1 ший\1
        VERB  ([ая])нн?(?:[аоы]|[ыоау][а-я]{1,2}|)     \1ть
        VERB  [её]нн?(?:[аоы]|[ыоау][а-я]{1,2}|)       ить ят ут у
        VERB  жд[её]нн?(?:[аоы]|[ыоау][а-я]{1,2}|)     дить
        VERB  т(?:[аоы]|[ыоау][а-я]{1,2}|)             ть л
        VERB  ([еи])м(?:[аоы]|[ыоау][а-я]{1,2})        \1т
        VERB  ([яа])(сь|)                              ют\2 ет\2 ит\2 ются ется ится
        VERB  в(ши|)                                   ть
        VERB  вшись                                    ться
        VERB  л[аои]?                                  ли ла л ть
        VERB  [юу]                                     ют ут ят ат
        VERB  ([ийь])                                  \1те
        ADJ   ([ая]я|[ое]е|[ыи][ехм]|[ое]го|[ое]му?|[ыи]ми|[ую]ю|о)   ый ий ой ого
    """,
    endings=r"""
        ADJ   (?<=[кгхжшщч])(ая|[ое]е|и[ехм]|[ое]го|[ое]му?|ими|ую|[ое]й)   ий
        ADJ   (ая|ое|ы[ехм]|ого|ому?|ыми|ую|ой)        ый
    """,
    irregular={
        "ADJ": "должен,должна,должно,должны=должен рад,рада,рады=рад",
        "PRON": """
            меня,мне,мной,мною=я тебя,тебе,тобой,тобою=ты нас,нам,нами=мы вас,вам,вами=вы
        """,
    },
    optional_letters=("ё", "е"),
)

_SWEDISH = Inflection(
    "sv",
    shapes={"VERB": "[aå]s?|(?:^|[^n])(?:ge|se|be|le|ske|te)s?|[oyöä]s?|^måste"},
    rewrites=r"""
        VERB  (?<=[^s])            s
        VERB  s                    0
        VERB  ar                   ade at
        VERB  er                   a
        VERB  (ad|at|ade)          ar
        *     s                    0
        ADJ   ([aiö])t             \1d
        ADJ   [ae]                 0
    """,
    irregular={
        "PRON": "dig,din,ditt,dina=du",
        "VERB": """
            åt=äta var=vara bad=be led=lida log=le for=fara bar=bära får=få
            anser,anses,ansåg,ansågs=anse frös=frysa förblir=förbli inser,insett=inse
        """,
    },
    endings="ADJ a(d|t|de) ad",
    links=(("s", ""),),
    compounding=True,
)

_CROATIAN_AND_SERBIAN = Inflection("hbs", shapes={"VERB": "[tć]i"})

INFLECTIONS = {
    "ar": Inflection("ar"),
    "cs": Inflection(
        "cs",
        shapes={"VERB": "t|ci", "ADJ": "[ýí]|ův|in|rád"},
        rewrites=r"""
            VERB  ^ne(.+)          \1
            VERB  l[aoiy]?         t l la li
            VERB  ([áeí])(š|me|te|m)   \1 \1me
            VERB  (?<=[^aeiouyáéíý])   te
            VERB  -li              0
        """,
        endings=r"""
            VERB  uj(i|u|eš?|eme|ete|í|te|)   ovat
            VERB  í(m|š|me|te)     it
            VERB  á(m|š|me|te)     at
            VERB  ([aiě])l[aoiy]?  \1t
        """,
        irregular={"NOUN": "děti,dětí,dětem,dětmi,dětech,dítěte,dítěti,dítětem=dítě"},
    ),
    "da": Inflection("da", shapes={"VERB": "[eåoøyi]s?"}, compounding=True),
    "de": _GERMAN,
    "el": Inflection("el", shapes={"VERB": "[ωώ]|μαι|ει|μένος"}, conventions="VERB άω ώ"),
    "es": _SPANISH,
    "fa": Inflection("fa", conventions="VERB (?<=[دت])ن 0"),
    "fi": _FINNISH,
    "fr": Inflection(
        "fr",
        shapes={"VERB": "[eiï]r|re|voi(?:ci|là)", "NOUN:Gender=Fem": "(?<!teur)"},
        rewrites=r"""
            VERB  ée?s?            er
            VERB  es?              ent ons
            VERB  ([iu])e?s?       \1rent
            VERB  [st]             t s
        """,
        irregular={"VERB": "été=être", "PRON": "-tu,-toi=toi"},
    ),
    "he": Inflection("he"),
    "hi": Inflection("hi", shapes={"VERB": "ना|है|था|चाहिए"}),
    "hr": _CROATIAN_AND_SERBIAN,
    "id": Inflection("id"),
    "it": Inflection(
        "it",
        shapes={"VERB": "[aeir]re", "NOUN:Gender=Fem": _NOT_MASCULINE},
        rewrites=r"""
            VERB  ([ai])t[oaie]    \1re
            VERB  i?ut[oaie]       ere
            VERB  ert[oaie]        rire
            VERB  o                ono ano
            VERB  a                ano
            VERB  [ei]             ono ano iamo
            VERB  ([aei])r         \1re
        """,
    ),
    "lt": Inflection("lt", shapes={"VERB": "tis?"}),
    "lv": Inflection("lv", shapes={"VERB": "t|ties"}, rewrites=r"VERB ^(?:ne|jā)(.+) \1"),
    "nl": Inflection(
        "nl",
        shapes={"VERB": "en|aan|zijn"},
        rewrites=r"""
            VERB  (?<=[^t])        t
            VERB  t                0 te tte
            VERB  ([dt])e          \1en
        """,
        compounding=True,
        irregular={"VERB": "geloof=geloven geweten=weten gebeten=bijten"},
        compound_mark="_",
        particles="aan af bij binnen in mee neer op samen terug toe uit vast voort weg",
    ),
    "no": Inflection("nb", shapes={"VERB": "[eåoøyiau]s?"}, compounding=True),
    "pl": Inflection("pl", shapes={"VERB": "[ćc]|^by|^to|można|trzeba|powinien", "ADJ": "[yin]"}),
    "pt": Inflection(
        "pt",
        shapes={"VERB": "[aeioô]r", "NOUN:Gender=Fem": _NOT_MASCULINE},
        rewrites=r"""
            VERB  ([aií])d[oa]s?   \1r \1mos er
            VERB  ([ae])s?         \1m \1mos
            VERB  o                am em
        """,
    ),
    "ro": Inflection("ro", shapes={"VERB": "[aeiî]"}),
    "ru": _RUSSIAN,
    "sk": Inflection(
        "sk",
        shapes={"VERB": "ť|^by", "ADJ": "[ýíyi]|ov|in|rád"},
        rewrites=r"""
            VERB  ^ne(.+)          \1
            VERB  l[aoi]?          ť l la li
        """,
    ),
    "sl": Inflection("sl", shapes={"VERB": "[tč]i"}),
    "sr": _CROATIAN_AND_SERBIAN,
    "sv": _SWEDISH,
    "tr": Inflection("tr", lower_case=("Iİ", "ıi"), endings="* (?<=.)['’].+ 0"),
    "uk": Inflection("uk", shapes={"VERB": "ти(?:ся|сь)?|^б|^би|^немає?", "ADJ": "й|ен"}),
}
