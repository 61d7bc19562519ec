"""A value as a number format shows it, for TEXT and for "precision as displayed"."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

from gearxl.formulas import effort
from gearxl.formulas.coercion import number_in, require, text_of
from gearxl.formulas.operators import TESTS
from gearxl.formulas.serial_dates import MONTHS, date_of, days_from_1900, is_date
from gearxl.formulas.syntax import Incalculable
from gearxl.reading.cells import VALUE, Cell

_TOKEN = re.compile(
    r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm|a/p|e[-+]|y+|m+|d+|h+|s+|.',
    re.IGNORECASE | re.DOTALL,
)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *([-+]?[0-9.]+(?:e[-+]?\d+)?)\]", re.IGNORECASE)
_UNSEEN = re.compile(r"\[(black|blue|cyan|green|magenta|red|white|yellow|color ?\d+)\]", re.I)
_DECIMAL_COMMA = re.compile(r"^[^.]*(?<![0#,])[0#]*0,(0#*|00#*|0{4,})(?![0#.])|^0,000$|#\.##0,")
_DAYS = "Saturday Sunday Monday Tuesday Wednesday Thursday Friday"
_BLANKS = {"0": "0", "#": "", "?": " "}  # what each placeholder shows without a digit
_WIDE = Context(prec=900, rounding=ROUND_HALF_UP)

Condition = tuple[str, float] | None
Tokens = list[str]  # codes in lower case; literal text behind a quote


@lru_cache(maxsize=256)
def _sections(code: str) -> list[tuple[Condition, Tokens]]:
    sections: list[tuple[Condition, Tokens]] = [(None, [])]
    for token in _TOKEN.findall(code):
        tokens, lower = sections[-1][1], token.lower()
        if token == ";":
            sections.append((None, []))
        elif condition := _CONDITION.fullmatch(token):
            sections[-1] = (condition[1], float(condition[2])), tokens
        elif len(token) > 1 and token[0] in '"\\_*':
            tokens.append('"' + {'"': token[1:-1], "\\": token[1], "_": " ", "*": ""}[token[0]])
        elif currency := re.fullmatch(r"\[\$([^-]*)(-0*409)?\]", token):
            tokens.append('"' + currency[1])
        elif re.fullmatch(r"general|am/pm|a/p|e[-+]|[ymdhs]+|\[(h+|m+|s+)\]|[0#?.,%/@]", lower):
            tokens.append(token if lower in ("a/p", "e+", "e-") else lower)
        elif not _UNSEEN.fullmatch(token):
            # Other regions have other codes, such as JJJJ for the year.
            if lower[0] in '["begnjtaг':
                raise _unsupported(code)
            tokens.append('"' + token)
    require(len(sections) <= 4 and len(code) <= 255, VALUE)
    return sections


def _unsupported(code: str) -> Incalculable:
    return Incalculable(
        f'the number format "{code[:40]}" is another region\'s, or is not supported'
    )


def _section_for(number: float, code: str) -> tuple[Tokens, bool]:
    """Its tokens, and whether it leaves a negative number's sign to us."""
    sections = [section for section in _sections(code)[:3] if "@" not in section[1]]
    usual: list[Condition] = [None] * len(sections)
    if len(sections) == 3:
        usual[:2] = (">", 0), ("<", 0)
    elif len(sections) == 2:
        usual[0] = ">=", 0
    for index, ((own, tokens), default) in enumerate(zip(sections, usual, strict=True)):
        condition = own or default
        if not condition or TESTS[condition[0]](number, condition[1]):
            bounds = [each[1] for each, _ in sections if each]
            if number >= 0 or not bounds or condition == ("<", 0):
                return tokens, index == 0 and not own
            if index or min(bounds) <= 0:  # Excel's rule for the sign is not documented
                raise _unsupported(code)
            return tokens, True
    require(not sections, VALUE)
    return ["general"], True


def text(value: Cell, code: str) -> str:
    effort.spend(80 + 4 * len(code))
    number = number_in(value) if isinstance(value, str) else value or 0.0
    if isinstance(value, bool) or not isinstance(number, float):
        sections = [tokens for _, tokens in _sections(code)]
        tokens = sections[-1] if len(sections) == 4 or "@" in sections[-1] else ["@"]
        return "".join(text_of(value) if token == "@" else _literal(token) for token in tokens)
    tokens, signed = _section_for(number, code)
    if any(token[0] in "ymdhs[aA" for token in tokens):
        require(is_date(number if signed else abs(number)), VALUE)
        return _moment(abs(number), tokens)
    value15 = Decimal(f"{abs(number):.15g}")
    if "general" in tokens:
        shown = "".join(_general(value15) if t == "general" else _literal(t) for t in tokens)
        return "-" * (signed and number < 0) + shown
    if "@" in tokens or _DECIMAL_COMMA.search("".join(token[0] for token in tokens)):
        raise _unsupported(code)
    value15, tokens, grouped = _scaled(value15, tokens)
    write = _fraction if "/" in tokens else _scientific if _exponent_at(tokens) else _fixed
    shown, is_zero = write(value15, tokens, grouped)
    return "-" * (signed and number < 0 and not is_zero and bool(tokens)) + shown


def as_shown(value: Cell, code: str) -> Cell:
    """The number rounded to the digits that the format shows."""
    if not isinstance(value, float):
        return value
    tokens, exact = _section_for(value, code)[0], Decimal(f"{value:.15g}")
    if not _BLANKS.keys() & set(tokens) or any(token[0] in "ymdhs[" for token in tokens):
        return float(exact)
    scale, tokens, _ = _scaled(Decimal(1), tokens)
    power = _exponent_at(tokens)
    if "/" in tokens or (power and _places(_split(tokens[:power])[0]) > 1):
        raise _unsupported(code)
    places = _places(_split(tokens[: power or None])[1])
    return float(_rounded(exact, places - exact.adjusted() if power else places + scale.adjusted()))


def _literal(token: str) -> str:
    return token.removeprefix('"')


def _rounded(value: Decimal, places: int) -> Decimal:
    return value.quantize(Decimal(1).scaleb(-places), context=_WIDE)


def _places(tokens: Tokens) -> int:
    return sum(token in _BLANKS for token in tokens)


def _exponent_at(tokens: Tokens) -> int:
    return next((i for i, token in enumerate(tokens) if token.lower() in ("e+", "e-")), 0)


def _split(tokens: Tokens) -> tuple[Tokens, Tokens]:
    point = tokens.index(".") if "." in tokens else len(tokens)
    return tokens[:point], tokens[point:]


def _scaled(value: Decimal, tokens: Tokens) -> tuple[Decimal, Tokens, bool]:
    """A comma between digits groups thousands. One after them divides by a thousand."""
    kept: Tokens = []
    grouped = False
    for index, token in enumerate(tokens):
        if token == "," and kept and (kept[-1] in _BLANKS or kept[-1] == "."):
            if next((t for t in tokens[index:] if t != ","), "") in _BLANKS:
                grouped = True
            else:
                value = value.scaleb(-3)
        else:
            kept.append(token)
    return value.scaleb(2 * kept.count("%")), kept, grouped


def _general(value: Decimal) -> str:
    """At most eleven characters."""
    power, plain = value.adjusted() if value else 0, f"{value.normalize():f}"
    if -4 <= power <= 10 or len(plain) <= 11:
        return f"{_rounded(value, max(0, 9 - max(power, 0))).normalize():f}"
    digits = Context(6 - (abs(power) > 99), ROUND_HALF_UP).plus(value).normalize()
    return f"{digits.scaleb(-digits.adjusted()):f}E{digits.adjusted():+03d}"


def _whole(digits: str, tokens: Tokens, grouped: bool = False) -> str:
    """Filled from the right. The first placeholder takes all the digits that are left."""
    shown, left, count = [], _places(tokens), 0
    if not left:
        return "".join(map(_literal, tokens))
    for token in reversed(tokens):
        if token not in _BLANKS:
            shown.append(_literal(token))
            continue
        left -= 1
        own, digits = (digits[-1:], digits[:-1]) if left else (digits, "")
        for digit in reversed(own or _BLANKS[token]):
            comma = grouped and count and count % 3 == 0
            shown.append(digit + ("," if digit != " " else " ") * bool(comma))
            count += 1
    return "".join(reversed(shown))


def _fixed(value: Decimal, tokens: Tokens, grouped: bool) -> tuple[str, bool]:
    before, after = _split(tokens)
    rounded = _rounded(value, _places(after))
    whole, _, part = f"{rounded:f}".partition(".")
    decimals = iter(part.rstrip("0"))
    shown = _whole(whole.lstrip("0"), before + ["#"] * bool(after and not _places(before)), grouped)
    shown += "".join(next(decimals, _BLANKS[t]) if t in _BLANKS else _literal(t) for t in after)
    return shown, not rounded and bool(_places(tokens))


def _scientific(value: Decimal, tokens: Tokens, grouped: bool) -> tuple[str, bool]:
    """With several digits before the point, the power is a multiple of their number."""
    mark = _exponent_at(tokens)
    before, after = map(_places, _split(tokens[:mark]))
    step = max(before, 1)
    power = (value.adjusted() + (not before)) // step * step if value else 0
    if _rounded(value.scaleb(-power), after) >= 10**before:
        power += step
    mantissa = (
        tokens[:mark]
        if value
        else ["0" if t == "#" else t for t in _split(tokens[:mark])[0]] + _split(tokens[:mark])[1]
    )
    sign = "-" if power < 0 else tokens[mark][1].strip("-")
    shown = _fixed(value.scaleb(-power), mantissa, grouped)[0]
    return f"{shown}{tokens[mark][0]}{sign}{_whole(str(abs(power)), tokens[mark + 1 :])}", not value


def _fraction(value: Decimal, tokens: Tokens, grouped: bool) -> tuple[str, bool]:
    kinds = "".join(
        "#" if t in _BLANKS else "9" if re.fullmatch(r'"\d', t) else t[0] for t in tokens
    )
    found = re.fullmatch(r'("*(?:#+"+)?)(#+)/(#+|9[9#]*)("*)', kinds)
    if not found:
        raise _unsupported("".join(map(_literal, tokens)))
    before, above, below, after = (tokens[slice(*found.span(group))] for group in (1, 2, 3, 4))
    mixed, given = bool(_places(before)), "9" in found[3]
    if given:
        denominator = int("".join(map(_literal, below)).replace("#", "").replace("?", ""))
        numerator = int(_rounded(value * denominator, 0))
    else:
        nearest = Fraction(value).limit_denominator(10 ** len(below) - 1)
        numerator, denominator = nearest.as_integer_ratio()
    is_zero = not numerator
    whole, numerator = divmod(numerator, denominator) if mixed else (0, numerator)
    lower = str(denominator).ljust(below.count("?"))
    part = f"{_whole(str(numerator), above)}/{lower}"
    shown = _whole(str(whole) if whole or not numerator else "", before, grouped)
    if mixed and not numerator and "0" not in above:
        part, shown = (" " * len(part), shown) if "?" in above else ("", shown.rstrip())
    elif mixed and not whole and "?" not in above + before:
        shown = shown.rstrip()
    return shown + part + "".join(map(_literal, after)), is_zero


def _moment(serial: float, tokens: Tokens) -> str:
    places = tokens.count("0")
    require(places <= 3 and not {"#", "?", "%"} & set(tokens), VALUE)
    ticks = int(_rounded(Decimal(f"{serial * 86400:.15g}").scaleb(places), 0))
    seconds, part = divmod(ticks, 10**places)
    days, decimals = seconds // 86400, iter(str(part).zfill(places))
    require(is_date(days), VALUE)
    (year, month, day), hour = date_of(days), seconds // 3600 % 24
    twelve = any(token[0] in "aA" for token in tokens)
    names = {"m": MONTHS.split()[month - 1], "d": _DAYS.split()[(days + days_from_1900()) % 7]}
    numbers = {
        "d": day,
        "m": month,
        "h": (hour - 1) % 12 + 1 if twelve else hour,
        "s": seconds % 60,
    }
    codes = [(i, t.strip("[]")[0]) for i, t in enumerate(tokens) if t[0] in "ymdhs["]
    if places and codes and (tokens.index("0") < codes[0][0] or (part and codes[-1][1] != "s")):
        raise Incalculable(
            'its number format mixes digits with date codes; write a unit as in "0.0 ""mm"""'
        )
    letters = f" {''.join(letter for _, letter in codes)} "
    minutes = {i for n, (i, _) in enumerate(codes) if letters[n] == "h" or letters[n + 2] == "s"}
    shown = []
    for index, token in enumerate(tokens):
        letter, width = token[0], len(token)
        if letter == "[":
            shown.append(str(seconds // {"h": 3600, "m": 60, "s": 1}[token[1]]).zfill(width - 2))
        elif letter in "aA":
            shown.append((token.upper() if width > 3 else token).split("/")[hour >= 12])
        elif letter == "y":
            shown.append(str(year)[2 * (width < 3) :])
        elif letter in names and width > 2:
            shown.append(names[letter][: 3 if width == 3 else 1 if token == "mmmmm" else None])
        elif letter in numbers:
            number = seconds // 60 % 60 if letter == "m" and index in minutes else numbers[letter]
            shown.append(str(number).zfill(min(width, 2)))
        else:
            shown.append(next(decimals) if token == "0" else _literal(token))
    return "".join(shown)
