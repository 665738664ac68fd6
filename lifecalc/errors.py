from lifecalc.inputs import Caution


class CannotCalculate(ValueError):
    """The method has no answer for these inputs. `caution` says why, and `field` which input to mend, if one."""

    def __init__(self, code: str, message: str, field: str | None = None) -> None:
        super().__init__(code, message, field)
        self.caution = Caution(code, message)
        self.field = field

    def __str__(self) -> str:
        return self.caution.message
