class Refusal(Exception):
    """A request that cannot be met, with a message written for the person who made it."""


class CannotSettle(Refusal):
    """The inputs of an Operating Day do not yield a complete, balanced result."""
