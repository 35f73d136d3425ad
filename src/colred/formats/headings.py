"""The words that open a section of an LP or MPS file, and so are no names."""

from enum import Enum


class Section(Enum):
    """Each value is the pattern of the headings."""

    MINIMIZE = "minimi[sz]e|minimum|min"
    MAXIMIZE = "maximi[sz]e|maximum|max"
    ROWS = r"subject\s*to|such\s+that|s\.t\.?|st\.?|lazy\s+constraints"
    USER_CUTS = r"user\s+cuts"
    GENERAL_CONSTRAINTS = r"general\s+constr(?:aint)?s?|gencons"
    BOUNDS = "bounds?"
    GENERALS = "generals?|gen|integers?|int"
    BINARIES = "binary|binaries|bin"
    SEMICONTINUOUS = r"semi[- ]continuous|semi[- ]integers?|semis?"
    SOS = "sos[12]?"
    PIECEWISE = "pwlobj|pwl"
    SCENARIOS = "scenario"
    END = "end"


LP_HEADING = "(?i:" + "|".join(f"(?P<{kind.name}>{kind.value})" for kind in Section) + ")"

MPS_UNSUPPORTED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("PWLOBJ", "PWLCON", "PWLNAM"), "piecewise-linear functions"),
    "CSECTION": "cones",
    "GENCONS": "general constraints",
    "SCENARIOS": "scenarios",
    "USERCUTS": "user cuts",
}
MPS_WITH_ARGUMENT = {"NAME", "OBJSENSE", "OBJSENS", "OBJNAME"}
MPS_PLAIN = {"ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}
MPS_PLAIN |= {"SOS", "SETS", "INDICATORS"}
MPS_HEADINGS = MPS_WITH_ARGUMENT | MPS_PLAIN | MPS_UNSUPPORTED.keys()
