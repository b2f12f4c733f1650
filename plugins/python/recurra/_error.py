"""The one exception."""


class Error(Exception):
    """A failure, whose `kind` is `input`, `limit`, `unsupported`, `cancelled` or `internal`.

    >>> import recurra
    >>> try:
    ...     recurra.sequence([1, 0.5])
    ... except recurra.Error as error:
    ...     print(error.kind, error)
    input 0.5 is not exact; give an int or a Fraction
    """

    __module__ = "recurra"

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(kind, message)
        self.kind = kind
        self.message = message

    def __str__(self) -> str:
        return self.message


def inexact(value: object) -> Error:
    return Error("input", f"{value!s:.60} is not exact; give an int or a Fraction")


def unreadable(value: object) -> Error:
    return Error("input", f"a {type(value).__name__} cannot be read here")
