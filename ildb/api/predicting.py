"""One value with its interval, for any liquid and state."""

from ildb.api.core import Core


class Predicting(Core):
    pass
