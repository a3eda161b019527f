"""The habits of the ionic-liquid literature, rewritten as the nomenclature that OPSIN reads."""

import re

from ildb.identify.text import spelled_out

_STEMS = "meth|eth|prop|but|pent|hex|hept|oct|non|dec|undec|dodec|tetradec|hexadec|octadec"
_ALKYL = rf"(?:(?:iso)?(?:{_STEMS})yl|allyl|vinyl|benzyl)"
_HYDROXYETHYL = {"": "", "mono": "", "di": "bis", "tri": "tris"}
_NITRILES = {"aceto": "cyanomethyl", "propio": "2-cyanoethyl", "butyro": "3-cyanopropyl"}


def _ethanolammonium(match: re.Match[str]) -> str:
    return f"{_HYDROXYETHYL[(match[1] or '').lower()]}(2-hydroxyethyl)ammonium"


_RULES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in [
        (r"sulph", "sulf"),
        (r"flouro", "fluoro"),
        (r"am{1,3}onium", "ammonium"),
        (r"imi(?:zodal|diazol|dazolil|midazol|dizol)ium", "imidazolium"),
        (r"pyridium", "pyridinium"),
        (r"pyrolidin|pyrrolidn", "pyrrolidin"),
        (r"(meth|eth|but)ansulf", r"\1anesulf"),
        (r"\(\.\+-\.\)-|\(±\)-|\(\+/?-\)-", ""),
        (r"(?<=\)-)\([+-]\)-|(?<=\b[DL]-)\([+-]\)-", ""),
        (r"(?<=[a-z)\]]) ?- (?=[\da-z(])|(?<=\d) ?- ?(?=[a-z(])|(?<=yl) -(?=\d)", "-"),
        (r"(?<=yl) (?=[a-z]*(?:ium|yl [a-z]*ium)$)", ""),
        (r"(?<=yl) (?=\d[\d,]*-\S+ium$)", "-"),
        (r"(?<=\d), (?=\d)|(?<=\bN), (?=N\b)", ","),
        (r"hydrocinnamyl", "(3-phenylpropyl)"),
        (r"menthoxy", "(2-isopropyl-5-methylcyclohexyl)oxy"),
        (r"(aceto|propio|butyro)nitrile ?(?=.*ium$)", lambda m: f"({_NITRILES[m[1].lower()]})"),
        (r"(?<![a-z])(mono|di|tri)?ethanol ?ammonium", _ethanolammonium),
        (r"(?<=yl)(di)?ethanol ?ammonium", _ethanolammonium),
        (r"^N(?:,N)*-(?=[^N]*\(2-hydroxyethyl\)ammonium$)", ""),
        (r"(?<=yl)-(?=2-hydroxyethylammonium$)(2-hydroxyethyl)", r"(\1)"),
        # Without locants OPSIN would put the chains on carbon.
        (rf"^(?:[1N]-)?({_ALKYL})-?(?:N'?-)?({_ALKYL})-?imidazolium$", r"1-\1-3-\2imidazolium"),
        (rf"^(?:1-)?({_ALKYL})-?dimethylimidazolium$", r"1-\1-2,3-dimethylimidazolium"),
        (rf"^(?:N,N'?-)?(di{_ALKYL})imidazolium$", r"1,3-\1imidazolium"),
        (rf"^(?:N-)?({_ALKYL}(?:-3-methyl)?|\([^()]+\)-3-methyl)imidazolium$", r"1-\1imidazolium"),
        (
            rf"^({_ALKYL})-?({_ALKYL})(pyrrolidinium|piperidinium|morpholinium)$",
            r"N-\1-N-\2\3",
        ),
        (r"-3H-imidazolium$", "imidazolium"),
        # These have three positions, all of which take an amino group.
        (r"^tri(s\(.*amino\)|anilino)cyclopropen(?:yl)?ium$", r"1,2,3-tri\1cyclopropenylium"),
        (
            r"^(?:1,2-)?(bis\([^()]*amino\))-?(?:3-)?(.*amino\)?)cyclopropen(?:yl)?ium$",
            r"1,2-\1-3-\2cyclopropen-3-ylium",
        ),
        (r"cyclopropenylium$", "cycloprop-2-en-1-ylium"),
        (r"perfluoro([a-z]+)ylsulfonate", r"perfluoro\1anesulfonate"),
        (r"nonafluorobut(?:yl|ane)", "perfluorobutyl"),
        (r"perfluorobutylsulfonate", "perfluorobutanesulfonate"),
        (r"^(\([^()]+sulfonyl\)-?\([^()]+sulfonyl\)|bis\(.+sulfonyl\))[ai]mide$", r"\1azanide"),
        (r"(phosphate|borate|antimonate|arsenate) ?\((?:V|III|1-)\)", r"\1"),
    ]
]
_INVERTED_ESTER = re.compile(r"([^ ]+), (.+ ester)")


def respelled(name: str) -> str:
    """The name as OPSIN should be given it."""
    name = _INVERTED_ESTER.sub(r"\1 \2", spelled_out(name))
    for pattern, replacement in _RULES:
        name = pattern.sub(replacement, name)  # type: ignore[call-overload]
    return name
