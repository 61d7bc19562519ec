"""Seeded random formulas over a small table, kept to where Calc follows Excel.

It does not in PERCENTRANK, a year's last week, TIME of a fraction, the size of a pound-force, or
a point without decimals in TEXT. test_excels_values.py has those.
"""

import random

WORDS = ["steel", "Steel", "PA6", "pa66", "POM", "brass", "Zähne Ø", "a b", "gear*", "x"]
ROWS = 12
FORMATS = [
    *("0", "0.00", "#,##0.0", "0.0%", "0.00E+00", "##0.0E+0", "#.0#", "000.0#", "?.??", "0.0,"),
    *('0.0 ""mm""', "0.0;(0.0)", '+0.00;-0.00;""nil""', "[<100]0.00;0", "0.0°", "#,##0_)"),
]
DATE_FORMATS = ["yyyy-mm-dd", "d mmm yy", "dddd, mmmm d", "hh:mm", "h:mm:ss AM/PM", "[h]:mm", "m/d"]
UNITS = [
    "m in ft yd mm km mi",
    "N dyn kN",
    "m2 in2 ft2 mm2",
    "m3 l in3 gal ft3",
    "C F K",
    "hr mn sec",
]
# Each $name is drawn from `_draws`. A formula in braces is entered as an array.
PATTERNS = """
VLOOKUP($n,A1:E12,$k) | VLOOKUP($i,B1:E12,$k,0) | VLOOKUP($w,C1:E12,3,FALSE) | MATCH($n,A1:A12)
MATCH($n,F1:F12,-1) | MATCH($w,C:C,0) | MATCH($i,B1:B12,0) | LOOKUP($n,A1:A12,C1:C12)
MATCH($n,A:A) | HLOOKUP($i,{-5,0,3,8;1,2,3,4},2) | INDEX(A1:C12,$r,$j) | SUM(INDEX(A1:B12,$r,0))
LOOKUP($n,A1:B12) | SUM(OFFSET(A1,$r,0,$k,2)) | SUM(A1:INDEX(B1:B12,$r)) | INDIRECT("B"&$r)
ADDRESS($r,$r,$k) | CHOOSE($j,$n,$w,$i) | LOOKUP(2,1/(B1:B12=$i),A1:A12) | SUM((A1:A$r,B3:B9))
SUM(A1:B$r B1:E12) | COUNTIF(B1:B12,$c) | COUNTIF(C1:C12,$p) | COUNTIF(D1:D12,$c)
SUMIF(B1:B12,$c,A1:A12) | SUMIF(E:E,$c) | SUMIFS(E1:E12,B1:B12,$c,C1:C12,$p)
COUNTIFS(A1:A12,$c,C1:C12,$p) | AVERAGEIF(C1:C12,$p,E1:E12) | _xlfn.MAXIFS(A1:A12,B1:B12,$c)
_xlfn.MINIFS(E1:E12,C1:C12,$p) | COUNTBLANK(D1:D$r) | COUNTA(C1:D$r)
SUMPRODUCT((B1:B12$o$i)*E1:E12) | SUMPRODUCT(--(C1:C12=$w),A1:A12) | {MAX(IF(B1:B12$o$i,E1:E12))}
{SUM(IFERROR(1/B1:B12,$n))} | {MATCH(MIN(ABS(E1:E12-$n)),ABS(E1:E12-$n),0)} | SUBTOTAL($t,D1:E12)
ROUND($n,$d) | ROUNDUP($n,$d) | ROUNDDOWN($n,$d) | TRUNC($n,$d) | INT($n) | ROUND($n*$s,2)
EVEN($n) | ODD($n) | CEILING($a,$s) | FLOOR($a,$s) | MROUND($a+0.0001,$s)
_xlfn.CEILING.MATH($n,$s) | MOD($i,$k) | _xlfn.FLOOR.MATH($n,$s,$b) | CEILING($r*$s,$s)
FLOOR($r*$s,$s) | INT($r*$s/$s) | QUOTIENT($n,$k) | ROUNDUP($r*$s,2) | ROUNDDOWN($r*$s,2)
MOD($n,$k) | GCD($r,$r*2) | LCM($r,$r) | $n$o$n | $w$o$w | DATE(2000+$i,$i,$i*3) | EDATE($y,$i)
EOMONTH($y,$i) | YEAR($y)&MONTH($y)&DAY($y) | WEEKDAY($y,$j) | WEEKNUM(45000+$r*9,2)
_xlfn.ISOWEEKNUM($y) | NETWORKDAYS($y,$y) | WORKDAY($y,$i) | DAYS360($y,$y) | TIME($r,$r*9,$r)
YEARFRAC($y,$y,$j) | DATEDIF(30000+$r,$y,"m") | HOUR($a)+MINUTE($a) | TEXT($y+$r/96,$e)
TEXT($n,$f) | TEXT($n*1000,$f) | FIXED($n*100,$d) | LEFT($w,$k)&RIGHT($w,$j) | MID($w,$j,$k)
LEN($n) | SUBSTITUTE($w,"e","_",$j) | REPLACE($w,$j,$k,$w) | FIND("e",$w) | SEARCH("?e",$w)
PROPER($w) | $n&$w | REPT($w,$k) | TRIM(" "&$w&"  "&$w) | VALUE($n&"")
_xlfn.TEXTJOIN("-",$b,C1:D$r) | UPPER($w) | CONVERT($n,$u) | SMALL(E1:E12,$r) | LARGE(D1:E12,$r)
RANK(B$r,B1:B12,$b) | PERCENTILE(E1:E12,$r/12) | QUARTILE(A1:A12,$k) | MEDIAN(D1:E$r)
STDEV(E1:E$r) | FORECAST($n,E1:E12,A1:A12) | SLOPE(D1:D12,A1:A12)
INDEX(LINEST(E1:E12,A1:A12^{1,2,3},TRUE,TRUE),$k,1) | INDEX(LINEST(E1:E12,A1:B12,$b,TRUE),$j,2)
TREND(E1:E12,A1:A12,$n) | INDEX(FREQUENCY(E1:E12,A1:A4),$k) | AVERAGE(D1:D$r) | LOG($a,$k+1)
ATAN2($n,$n) | $a^$s | NORMSINV($r/13) | TINV($r/13,$r) | WEIBULL($a,$s,50,$b)
IMABS(IMDIV(COMPLEX($n,$n),COMPLEX($a,$i))) | PMT($s/10,$r,$n,$n,$b) | CHIINV($r/13,$r) | ERF($s)
ROUND($z,$m) | ROUNDUP($z,$m) | ROUNDDOWN($z,$m) | TRUNC($z,$m) | ROUND($i+0.$r5,$j) | $z$o$z
SUMPRODUCT(--(A1:A12*1E-13$o$z)) | TEXT($z,"0.000E+00") | FIXED($z,$k,1)
MID($n,$j,$k) | FIND($w,$w&$w,$j) | REPLACE($w,$r,$j,$w) | WEEKDAY($y,10+$j)
NETWORKDAYS.INTL($y,$y,$k) | WORKDAY.INTL($y,$i*9,$k) | DATEDIF(30000+$r,$y,"md") | SECOND($a)
DAYS360($y,$y,$b) | DOLLARFR($a,16) | DDB($a*9,$j,12,$r) | SKEW(E1:E12) | VARA(C1:E$r) | ROMAN($r)
"""


def _draws(rng):
    def number():
        return round(rng.uniform(-60, 160), rng.choice([0, 1, 2, 3]))

    return {
        "n": lambda: f"({number():g})",
        "a": lambda: f"{abs(number()) + 1:g}",
        "z": lambda: f"({number() * 10.0 ** rng.randint(-14, 6):g})",
        "m": lambda: rng.randint(-4, 14),
        "i": lambda: rng.randint(-6, 9),
        "r": lambda: rng.randint(1, ROWS),
        "k": lambda: rng.randint(1, 4),
        "j": lambda: rng.randint(1, 3),
        "d": lambda: rng.randint(-1, 3),
        "b": lambda: rng.randint(0, 1),
        "t": lambda: rng.randint(1, 11),
        "s": lambda: rng.choice([0.01, 0.05, 0.1, 0.25, 0.3, 0.7, 2, 5]),
        "y": lambda: rng.randint(36000, 48000),
        "o": lambda: rng.choice(["=", "<>", "<", ">", "<=", ">="]),
        "w": lambda: f'"{rng.choice(WORDS[:-2])}"',
        "c": lambda: f'"{rng.choice(["", "=", "<>", "<", ">=", ">"])}{rng.randint(-6, 9)}"',
        "p": lambda: (
            f'"{rng.choice(["", "<>"])}{rng.choice([*WORDS, "p*", "*s*", "???", "gear~*"])}"'
        ),
        "f": lambda: f'"{rng.choice(FORMATS)}"',
        "e": lambda: f'"{rng.choice(DATE_FORMATS)}"',
        "u": lambda: '"{}","{}"'.format(*rng.sample(rng.choice(UNITS).split(), 2)),
    }


def random_cells(seed, each):
    """The table in A1:F12, and `each` formulas of every pattern in column H."""
    rng = random.Random(seed)
    draws, keys = _draws(rng), sorted(rng.sample(range(-40, 150), ROWS))
    cells = {}
    for row, key in enumerate(keys, 1):
        mixed = rng.choice([None, "x", draws["i"](), draws["i"]()])
        values = (
            key,
            draws["i"](),
            rng.choice(WORDS),
            mixed,
            round(rng.uniform(-9, 99), 2),
            keys[-row],
        )
        cells |= {f"{letter}{row}": value for letter, value in zip("ABCDEF", values, strict=True)}
    patterns = [p.strip() for line in PATTERNS.strip().splitlines() for p in line.split("|")]
    for row, pattern in enumerate(patterns * each, 20):
        first, *others = pattern.split("$")
        text = first + "".join(f"{draws[piece[0]]()}{piece[1:]}" for piece in others)
        cells |= {f"H{row}:H{row}": f"={text[1:-1]}"} if text[0] == "{" else {f"H{row}": f"={text}"}
    return cells
