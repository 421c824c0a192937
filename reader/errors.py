"""The error that a service raises when it refuses a request."""


class Refused(Exception):
    """Nothing was changed. `code` is stable, for programs; the message names the cause, for people."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code
