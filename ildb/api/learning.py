"""Training the learned estimators, and screening with them."""

from ildb.api.core import Core


class Learning(Core):
    pass
