"""What small treebanks show too little of: each language's abbreviations and contractions."""

from collections.abc import Mapping
from typing import NamedTuple


class Language(NamedTuple):
    titles: str = ""  # abbreviations that never end a sentence, mostly before a name
    numbering: str = ""  # those before a number
    others: str = ""
    months: str = ""  # where a day is written "3." before them
    ordinals: str = ""  # phrases with such a number for "#", any noun for "@", and "_" for a space
    contractions: str = ""  # and words that a hyphen or an apostrophe does not part
    quotes: str = ""  # pairs, with "_" for a space
    split_stops: bool = False  # the treebank writes an abbreviation's full stop as a token
    compounds: str = ""  # abbreviations that end a compound
    small_titles: bool = False  # many words before a name are abbreviated, with no capital
    parts_initials: bool = False  # initials with no space between them are a token each
    inverts_marks: bool = False  # a question opens with "¿", and dashes cling to the words
    asks_with_semicolon: bool = False
    elided: str = ""  # words that lean on the word before them, and are tokens
    #: For each reading of a form that is one word or two, phrases that have only that reading.
    homographs: Mapping[str, str] = {}
    never_before: str = ""  # words that no homograph follows
    # For scripts without spaces. "@" is a speaker, and "|" parts two tokens.
    title_marks: str = ""  # pairs that enclose the title of a work
    speakers: str = ""
    leads: str = ""  # what stands before a quotation
    tags: str = ""  # what stands after one, in the same sentence


def contracted(preposition: str, stem: str, endings: str) -> str:
    """Such as ``nesta=em+esta``. An ending is written ``ending:word`` if the word differs."""
    pairs = (ending.partition(":") for ending in endings.split())
    return " ".join(f"{stem}{end}={preposition}+{word or end}" for end, _, word in pairs) + " "


_DEMONSTRATIVES = """este esta estes estas esse essa esses essas aquele aquela aqueles aquelas isto
isso aquilo ele ela eles elas"""
_SAYING_ZH = "说 说 问 问 回答 喊 说道 问道 喊道 叫道 大声|说 笑|着|说 想"
_ARTICLES = "llo:lo lla:la lle:le gli i"

LANGUAGES = {
    "cs": Language(
        "Ing. Mgr. MUDr. JUDr. PhDr. prof. doc. sv. tzv. např. tj. resp.",
        "č. str. odst. čl. r. obr. tab.",
        "atd. apod. mj. tis. mil. mld. popř. písm. hod.",
        "ledna února března dubna května června července srpna září října listopadu prosince",
        "#_století #_ročník #_místo",
        quotes="„…“",
        split_stops=True,
    ),
    "da": Language(
        "hr. Hr. dr. Dr. prof. Skt. St. f.eks. bl.a. dvs. pga. jf. iflg. vedr.",
        "nr. kl. ca. s. stk. kap. tlf.",
        "osv. mv. m.m. m.fl. kr. mio. mia. pct. evt. inkl. pr. hhv. f.Kr. e.Kr.",
        "januar februar marts april maj juni juli august september oktober november december",
        "#_århundrede #_plads #_klasse",
        quotes="»…«",
    ),
    "de": Language(
        "Dr. Prof. St. Hr. Fr. Dipl. Ing. Mr. Mrs. Ms. z.B. d.h. bzw. sog. vgl. Vgl. ggf. inkl.",
        "Nr. ca. Abs. Art. Abb. Bd. Kap. S. Tel. rd. geb. gest.",
        "usw. etc. u.a. v.a. z.T. evtl. Jh. Chr. Mio. Mrd. Str. e.V. Co. Inc. Jr. engl. lat. ehem.",
        "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
        """im=in+dem_#_Jahrhundert des_#_Jahrhunderts das_#_Jahrhundert den_#_Platz der_#_Minute
        die_#_Division der_#_Liga seinem_#_Geburtstag am=an+dem_#_Spieltag zum=zu+dem_#_Mal
        der_#_Armee des_#_und_#_Jahrhunderts der_#_Klasse dem_#_Lebensjahr der_#_@ den_#_@ die_#_@
        im=in+dem_#_@ das_#_@ zum=zu+dem_#_@ ihr_#_@ im=in+dem_#_Stock""",
        """am=an+dem ans=an+das aufs=auf+das beim=bei+dem im=in+dem ins=in+das vom=von+dem
        zum=zu+dem zur=zu+der ums=um+das übers=über+das fürs=für+das durchs=durch+das""",
        "„…“ „…“ »…«",
        compounds="str. str. str. pl. nr. ges.",
        elided="'s",
    ),
    "el": Language(
        "κ. Δρ. π.χ. δηλ. βλ.",
        "αρ. σελ.",
        "κ.λπ. κ.ά. π.Χ. μ.Χ. εκατ. δισ. χλμ.",
        quotes="«…»",
        asks_with_semicolon=True,
    ),
    "es": Language(
        """Sr. Sra. Srta. Sres. Dr. Dra. Dña. Prof. Lic. Ing. Gral. Sta. Sto. St. Mr. Mrs. Av. Avda.
        EE. Excmo. Ilmo. Arq. Mons. Cnel. Tte. Pte. Profa. Dres. Sras. Fdo.""",
        "núm. pág. págs. art. vol. cap. aprox. fig. No. tel. pp. apdo. dpto. ed.",
        """etc. EE.UU. UU. Ud. Uds. a.C. d.C. S.A. Jr. Inc. ej. min. seg. gr. hab. dcha. izq. Cía.
        Vd.""",
        contractions="al=a+el del=de+el",
        inverts_marks=True,
        quotes="«…»",
    ),
    "fi": Language(
        "esim. Esim. ns. ks. vrt. mm. prof. tri. St. Mr. Dr.",
        "n. s. v. nro. klo. k.",
        "jne. ym. yms. tms. eaa. jaa. eKr. jKr. milj. mrd. engl. lat. ts. ko. em. nk.",
        """tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesäkuuta heinäkuuta elokuuta
        syyskuuta lokakuuta marraskuuta joulukuuta""",
        "#_päivänä #_vuosisadalla #_sijalle #_luokan",
        """ettei=että+ei etten=että+en ettet=että+et ettemme=että+emme etteivät=että+eivät
        ellei=jos+ei muttei=mutta+ei jottei=jotta+ei miksei=miksi+ei vaikkei=vaikka+ei""",
        "”…” ”…”",
    ),
    "fr": Language(
        "MM. Mme. Mlle. Dr. Pr. Mgr. St. Ste. Mr. Mrs. cf. av. apr.",
        "p. pp. art. vol. chap. env. fig. no.",
        "etc. J.-C. éd. hab. Jr. Inc. ex. max. min. sec. cuil. boul. tél. réf. dir. coll. trad.",
        contractions="""au=à+le aux=à+les auquel=à+lequel auxquels=à+lesquels duquel=de+lequel
        auxquelles=à+lesquelles desquels=de+lesquels desquelles=de+lesquelles
        peut-être c'est-à-dire quelqu'un quelqu'une aujourd'hui au-delà au-dessus celui-ci celle-ci
        ceux-ci lui-même elle-même eux-mêmes vis-à-vis après-midi rendez-vous là-bas""",
        quotes="«…» «_…_» «_…_»",
        homographs={
            "des": "un une ces mes ses tes vos quelques plusieurs",
            "des=de+les": """d'_un d'_une de_ces de_mes de_ses de_tes de_nos de_vos de_leurs de_ce
            de_cette de_mon de_son de_ma de_sa""",
        },
        never_before="de d' d\u2019 l' l\u2019 tous toutes les ces quelqu'",
    ),
    "hr": Language(
        "dr. prof. mr. sc. sv. Sv. gđa. tzv. npr. tj.",
        "br. str. čl. st.",
        "itd. god. sl. pr. Kr. engl. lat.",
        "siječnja veljače ožujka travnja svibnja lipnja srpnja kolovoza rujna listopada prosinca",
        "#_stoljeća #_stoljeću #_godine #_mjesto",
        quotes="„…“ „…” »…«",
    ),
    "id": Language(
        "Dr. dr. Drs. Prof. Ir. H. Hj. Jl. St. Mr. Ny. Tn. Bpk. PT. Kec. Kab.",
        "No. no. Rp. hlm.",
        "dll. dsb. dkk. Tbk. Inc. Jr.",
        split_stops=True,
    ),
    "it": Language(
        """Sig. sig. Dott. dott. Prof. prof. Avv. avv. Ing. On. on. Mons. Mr. Dr. St. cfr. Arch.
        arch. ing. Geom. geom. Rag. rag. Sen. sen. Egr. Gent. Spett.""",
        "n. art. artt. pag. p. vol. cap. ca.",
        "ecc. etc. a.C. d.C. S.p.A. es. min. gr. sec. tel. lett. segg.",
        contractions="".join(
            contracted(preposition, stem, f"l:il {_ARTICLES}")
            for preposition, stem in zip(
                ["di", "a", "da", "in", "su"], ["de", "a", "da", "ne", "su"], strict=True
            )
        )
        + "col=con+il coi=con+i",
        homographs={
            "dai": """fai prendi porti mandi offri presti mostri lasci compri chiedi dici beh_,
            allora_, ehi_, bene_, sì_, no_,""",
            "dai=da+i": "dalle dagli dal dalla",
            "dei=di+i": "delle degli",
            "dei": "uomini",
        },
        quotes="«…»",
    ),
    "ja": Language(
        quotes="「…」 「…」 「…」 “…”",
        title_marks="『…』 『…』 「…」 〈…〉",
        speakers="彼 彼女 私 母 父 先生 友達",
        tags="""と|@|は|言っ|た|。 と|@|が|聞い|た|。 と|叫ん|だ|。 と|思っ|た|。 って|言わ|れ|た|。
        と|いう|@|も|いる|。 と|答え|まし|た|。 など|と|@|は|書い|た|。""",
    ),
    "ko": Language(quotes="'…' \u2018…\u2019"),
    "lt": Language(
        "dr. prof. doc. šv. Šv. pvz. žr. gerb.",
        "Nr. str. psl. pav.",
        "m. d. a. val. min. proc. tūkst. mln. mlrd. kt. pan. g.",
        quotes="„…“",
        split_stops=True,
    ),
    "lv": Language(
        "Dr. prof. Sv. piem. sk. t.i. t.s.",
        "Nr. plkst.",
        "utt. u.c. u.tml. gs. milj. tūkst. lpp.",
        "janvārī februārī martā aprīlī maijā jūnijā jūlijā augustā septembrī oktobrī decembrī",
        "#_gadā #_gada #_gadsimtā #_vietā",
        quotes="„…” «…»",
    ),
    "nl": Language(
        "dr. Dr. mr. Mr. drs. ir. ing. prof. Prof. dhr. mevr. mw. St. mgr. o.a. bijv. bv. d.w.z.",
        "nr. blz. ca. art. p. afb.",
        "enz. etc. e.d. e.a. o.m. m.a.w. t.o.v. i.p.v. resp. zgn. Chr. v.Chr. n.Chr. jr. jl. V.S.",
        contractions="auto's foto's oma's baby's z'n m'n zo'n d'r 't 's 'n",
        quotes="'…' „…” \u2018…\u2019",
        compounds="str.",
    ),
    "no": Language(
        "dr. Dr. prof. St. f.eks. bl.a. dvs. pga. jf. iflg.",
        "nr. kl. ca. s. kap. tlf.",
        "osv. mv. m.m. m.fl. kr. mill. mrd. pst. evt. inkl. pr. hhv. f.Kr. e.Kr.",
        "januar februar mars april mai juni juli august september oktober november desember",
        "#_århundre #_plass #_klasse",
        quotes="«…» «…»",
    ),
    "pl": Language(
        "prof. inż. św. ks. gen. ul. al. im. np. tzw. tj. zob. por.",
        "art. ust. ok. str. godz. rys. tel.",
        "r. w. itd. itp. tys. proc. ang. łac. ur. zm.",
        quotes="„…”",
        split_stops=True,
    ),
    "pt": Language(
        "Sr. Sra. sr. sra. Srta. Dr. Dra. dr. Prof. prof. Eng. Sto. Sta. St. Mr. Mrs. Av. av.",
        "art. pág. p. vol. cap. n. tel. séc.",
        "etc. a.C. d.C. Ltda. S.A. Jr. Inc.",
        contractions=contracted("de", "d", f"{_DEMONSTRATIVES} aqui ali aí")
        + contracted("em", "n", f"{_DEMONSTRATIVES} um uma uns umas")
        + contracted("a", "à", "quele:aquele quela:aquela queles:aqueles quelas:aquelas"),
        homographs={
            "nos": "me te lhe lhes",
            "nos=em+os": "nas no",
            "deste": """fizeste disseste viste compraste encontraste deixaste foste tiveste perdeste
            trouxeste deu dei""",
            "deste=de+este": "desta",
            "desse": "fizesse dissesse tivesse fosse pudesse",
            "desse=de+esse": "dessa",
            "pelo": "cabelo",
            "pelo=por+o": "pela",
            "pelos": "cabelos",
            "pelos=por+os": "pelas",
            "consigo": "posso",
            "consigo=com+si": "comigo",
        },
        quotes="«…»",
    ),
    "ro": Language(
        "dl. Dl. dna. dr. Dr. prof. Prof. Sf. ing. str.",
        "nr. art. alin. pag. p. vol. cca. pct.",
        "etc. ș.a. î.Hr. d.Hr. mil.",
        quotes="„…” «…»",
    ),
    "ru": Language(
        """им. св. Св. ул. проф. акад. англ. нем. фр. лат. греч. итал. исп. укр. см. напр. ген. доц.
        канд. зав. зам. нач. дир. ред. реж. худ. арх. инж. пер. сост. изд. тов. чл. корр. лейт. кап.
        свящ. прот. еп. митр. кн. пл. просп. наб. оз. дер. респ. ср.""",
        "стр. ст. ок. рис. табл. род. ум. гл. ч. п. д. тел. корп. каб. илл. вып. разд.",
        """г. гг. в. вв. тыс. млн. млрд. руб. долл. чел. др. пр. т. е. н. э. обл. кв. коп. пос. с.
        гр. мин. сек. шт. экз. мес. нед. стак. ед. букв. сокр. янв. февр. авг. сент. окт. нояб.
        дек.""",
        quotes="«…» «…»",
        small_titles=True,
        parts_initials=True,
    ),
    "sk": Language(
        "Ing. Mgr. MUDr. JUDr. prof. doc. sv. tzv. napr. resp.",
        "č. str. ods. čl. r. obr.",
        "atď. tis. mil. mld. hod.",
        "januára februára marca apríla mája júna júla augusta septembra októbra novembra decembra",
        "#_storočia #_ročník #_miesto",
        quotes="„…“",
        split_stops=True,
    ),
    "sl": Language(
        "dr. prof. mag. sv. Sv. g. ga. npr. tj. oz.",
        "št. str. čl.",
        "itd. ipd. idr. stol. angl. lat.",
        "januarja februarja marca aprila maja junija julija avgusta septembra oktobra decembra",
        "#_stoletja #_stoletju #_mesto #_člena",
        quotes="»…« „…“",
    ),
    "sr": Language("dr. prof. Sv. tzv. npr. tj.", "br. str. čl.", "itd. god. sl.", quotes="„…“"),
    "sv": Language(
        "t.ex. T.ex. bl.a. Bl.a. s.k. dvs. d.v.s. p.g.a. dr. Dr. prof. St. Mr. Mrs. jfr. fr.o.m.",
        "nr. kl. ca. s. sid. kap. tel.",
        "osv. o.s.v. m.m. m.fl. etc. kr. milj. resp. inkl. t.o.m. f.Kr. e.Kr. f.d. ev.",
        quotes="”…” ”…” '…'",
    ),
    "tr": Language(
        "Dr. Prof. Doç. Av. Sn. Alb. Org. bkz. örn.",
        "No. s.",
        "vb. vs. yy. Cad. Sok. Mah. Ltd.",
        ordinals="#_yüzyılda #_sınıf #_Dünya #_madde",
        split_stops=True,
    ),
    "uk": Language(
        """ім. св. вул. проф. акад. англ. нім. лат. див. напр. доц. канд. зав. ред. реж. худ. арх.
        інж. ген. пров. просп. пл. смт.""",
        "ст. стор. рис. табл. ч. п.",
        "р. рр. тис. млн. млрд. грн. ін. т. д. обл. м. с. хв. шт. коп.",
        small_titles=True,
        parts_initials=True,
        quotes="«…»",
    ),
    "zh": Language(
        quotes="「…」 “…” “…” “…”",
        title_marks="《…》 《…》 《…》 〈…〉",
        speakers="他 她 我 他们 妈妈 爸爸 朋友 医生 孩子",
        leads=" ".join(
            f"@|{verb}|{sign}" for verb in _SAYING_ZH.split() for sign in "\uff1a\uff1a\uff0c"
        ),
        tags=" ".join(f"@|{verb}|。" for verb in _SAYING_ZH.split()),
    ),
}
