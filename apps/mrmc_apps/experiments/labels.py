"""What the report calls things."""

SCHEME = {
    "codesign": "Co-design",
    "bd": "Block diagonalisation",
    "nsp": "Null-space projection",
    "uniform_ul": "Uniform uplink",
    "random_code": "Random code",
    "uncoded": "Uncoded",
}
METHOD = {"paper": "Paper's method", "fast": "Fast method"}
START = {"svd": "SVD start", "random": "random start"}
COOPERATION = {True: "with cooperation", False: "without cooperation"}


def decibels(level: float) -> str:
    """Return a level with its unit and a true minus sign."""
    return f"{level:g} dB".replace("-", "\N{MINUS SIGN}")


def users(count: int) -> str:
    """Return a number of users."""
    return f"{count} user{'s' * (count != 1)}"
