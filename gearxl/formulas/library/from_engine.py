"""The functions that the engine calculates, once their arguments are converted as Excel would."""

from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

from gearxl.formulas import effort, engine
from gearxl.formulas.arrays import Array
from gearxl.formulas.coercion import DIV, require
from gearxl.formulas.corrections.bounds import TRUSTED, are_independent
from gearxl.formulas.evaluation import Form
from gearxl.formulas.library.signatures import Function, pairs_of
from gearxl.formulas.noise import MANY_ROUNDINGS, ROUNDING, SEARCH
from gearxl.formulas.syntax import Incalculable
from gearxl.reading.cells import CellError

_EXACT = """
    PI TRUE FALSE NA:
    NOT: b
    ISBLANK ISNUMBER ISTEXT ISNONTEXT ISLOGICAL ISERROR ISERR ISNA: k
    ABS SQRT SIGN EVEN ODD FACT RADIANS DEGREES: n
    FACTDOUBLE ISEVEN ISODD: x
    ROUND ROUNDUP ROUNDDOWN: ni
    TRUNC: n|i
    MOD BITAND BITOR BITXOR BITLSHIFT BITRSHIFT: nn
    COMBIN COMBINA PERMUT: ii
    QUOTIENT MROUND: xx
    GESTEP: x|x
    IMREAL IMAGINARY IMABS: t
    LEN LENB CLEAN CODE UNICODE ARABIC ASC: t
    CHAR UNICHAR: i
    ROMAN: n|v
    CONCATENATE: t*t
    REPT: tn
    LEFT RIGHT LEFTB RIGHTB: t|n
    MID MIDB: tnn
    EXACT: tt
    FIND FINDB: tt|i
    SUBSTITUTE: ttt|i
    TEXTBEFORE TEXTAFTER: tt|i
    TEXTSPLIT: tr?|r?b?i?v?
    VALUETOTEXT: e|i
    ARRAYTOTEXT: r|i
    FIXED: n|i?b
    DOLLAR: n|i
    DEC2BIN DEC2OCT DEC2HEX: j|j
    BIN2DEC OCT2DEC HEX2DEC: t
    BIN2HEX BIN2OCT HEX2BIN HEX2OCT OCT2BIN OCT2HEX: t|j
    BASE: ii|i
    DECIMAL: ti
    YEAR MONTH DAY HOUR MINUTE SECOND ISOWEEKNUM: n
    WEEKDAY: n|i
    WEEKNUM: x|j
    DAYS360: nn|b
    DATEDIF: iit
    YEARFRAC: jj|j
    NETWORKDAYS WORKDAY: xx|d?
    NETWORKDAYS.INTL WORKDAY.INTL: xx|v?d?
    MEDIAN: l*l
    PERCENTRANK PERCENTRANK.INC PERCENTRANK.EXC: ln|i
    BINOM.INV CRITBINOM: inn
    TOCOL TOROW: R|ib
"""
_ROUNDED = """
    ASIN ACOS ATAN ACOT EXP LN LOG10 SINH COSH TANH SECH ASINH ACOSH ATANH FISHER FISHERINV: n
    SQRTPI: x
    ATAN2: nn
    SERIESSUM: xxxl
    PERCENTILE PERCENTILE.INC PERCENTILE.EXC QUARTILE QUARTILE.INC QUARTILE.EXC TRIMMEAN: ln
    STANDARDIZE SLN PDURATION RRI: nnn
    SYD ISPMT: nnnn
    DB DDB: nnnn|n
    DOLLARFR: xx
    NPV: nl*l
"""
# Their rounding acts like a change in the last digits of their arguments.
_SENSITIVE = """
    SIN COS TAN: n
    PRODUCT SUMSQ GEOMEAN HARMEAN: l*l
    AVERAGEA MAXA MINA: a*a
"""
_SPREADS = """
    STDEV STDEV.S STDEVP STDEV.P VAR VAR.S VARP VAR.P AVEDEV DEVSQ KURT SKEW SKEW.P: l*l
    STDEVA STDEVPA VARA VARPA: a*a
"""
_SUMMED_SERIES = """
    PHI GAUSS NORMSDIST NORMSINV NORM.S.INV: n
    ERF: x|x
    ERFC ERF.PRECISE ERFC.PRECISE: x
    NORM.S.DIST: nb
    NORMDIST NORM.DIST LOGNORM.DIST GAMMADIST GAMMA.DIST: nnnb
    NORMINV NORM.INV LOGNORMDIST LOGINV LOGNORM.INV GAMMAINV GAMMA.INV: nnn
    POISSON POISSON.DIST: nnb
    BINOMDIST BINOM.DIST NEGBINOM.DIST: iinb
    BINOM.DIST.RANGE: ini|i
    NEGBINOMDIST: iin
    HYPGEOMDIST: iiii
    HYPGEOM.DIST: iiiib
    T.DIST CHISQ.DIST: nib
    TDIST FDIST FINV F.DIST.RT F.INV F.INV.RT: nii
    F.DIST: niib
    TINV T.INV T.INV.2T T.DIST.2T T.DIST.RT CHIDIST CHIINV CHISQ.DIST.RT CHISQ.INV CHISQ.INV.RT: ni
    CONFIDENCE CONFIDENCE.NORM CONFIDENCE.T: nni
    BETA.DIST: nnnb|n?n?
    BETADIST BETAINV BETA.INV: nnn|n?n?
    FTEST F.TEST: ll
    TTEST T.TEST: RRii
    ZTEST Z.TEST: ln|n
    CHITEST CHISQ.TEST: RR
    PV FV PMT NPER: nnn|nb
    IPMT PPMT: nnnn|nb
    CUMIPMT CUMPRINC: xxxxxx
    EFFECT NOMINAL: xj
    MIRR: lnn
    XNPV: xdd
    ACCRINT: jjjxxj|jb
    ACCRINTM: jjxx|j
    PRICE: jjxxxj|j
    TBILLEQ TBILLPRICE TBILLYIELD: jjx
"""
_SEARCHED = """
    RATE: nnn|nbn?
    IRR: l|n?
    XIRR: dd|x?
    YIELD: jjxxxj|j
"""
_BESSEL = "BESSELI BESSELJ BESSELK BESSELY: xj"
_BESSEL_NOISE = 3e-6  # Excel's own approximations are no better
_OF_PAIRS = """
    SLOPE INTERCEPT CORREL PEARSON RSQ STEYX COVAR COVARIANCE.P COVARIANCE.S: RR
    SUMX2MY2 SUMX2PY2 SUMXMY2: RR
    FORECAST FORECAST.LINEAR: nRR
"""
_FITS = """
    LINEST LOGEST: R|R?b?b
    TREND GROWTH: R|R?R?b?
"""


def _asked(name: str, *arguments: Any) -> Any:
    while arguments and arguments[-1] is None:
        arguments = arguments[:-1]
    trusted = name not in TRUSTED or TRUSTED[name](*arguments)
    result = engine.ask(name, *arguments) if trusted else None
    # Where the engine's search fails, Excel's may not.
    if result is None or (name in ("IRR", "XIRR", "RATE") and isinstance(result, CellError)):
        raise Incalculable(f"{name} is not supported for these arguments")
    return result


def _of_each(name: str, *lists: list[float]) -> Any:
    return _asked(name, *chain.from_iterable(lists))


def _of_pairs(name: str, *arguments: Any) -> Any:
    numbers = pairs_of(*arguments[-2:])
    require(numbers[0], DIV)
    return engine.ask(name, *arguments[:-2], *numbers)


def _fitted(name: str, ys: Array, xs: Array | None = None, *options: Any) -> Any:
    """The engine takes a skipped argument for 0, so each is spelled out."""
    effort.refuse_too_large(ys.size)
    xs = xs or Array(*ys.shape, list(map(float, range(1, ys.size + 1))))
    effort.spend(xs.size**2 // ys.size // 50)
    of_line = name in ("LINEST", "LOGEST")
    given = zip((*options, None, None), (True, False) if of_line else (xs, True), strict=False)
    options = tuple(default if own is None else own for own, default in given)
    if not are_independent(ys, xs, with_constant=options[not of_line]):
        raise Incalculable(f"the variables of its {name} depend on each other")
    return engine.ask(name, ys, xs, *options)


def _declared(
    lines: str, noise: float = 0, run: Callable[..., Any] = _asked, **traits: Any
) -> dict[str, Form]:
    """Each line is "names: signature"."""
    return {
        name: Function(signature.strip(), partial(run, name), noise, **traits)
        for names, signature in (line.split(":") for line in lines.strip().splitlines())
        for name in names.split()
    }


FROM_THE_ENGINE = (
    _declared(_EXACT)
    | _declared(_ROUNDED, ROUNDING)
    | _declared(_SENSITIVE, ROUNDING, sensitive=True)
    | _declared(_SPREADS, ROUNDING, sensitive=True, never_exact=True)
    | _declared(_SUMMED_SERIES, MANY_ROUNDINGS)
    | _declared(_SEARCHED, SEARCH, never_exact=True)
    | _declared(_BESSEL, _BESSEL_NOISE)
    | _declared(_OF_PAIRS, ROUNDING, _of_pairs, sensitive=True, never_exact=True)
    | _declared(_FITS, ROUNDING, _fitted, sensitive=True, never_exact=True)
    | _declared("MULTINOMIAL: d*d", ROUNDING, _of_each)
)
