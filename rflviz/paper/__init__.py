"""The paper's algorithms: the static LPs, Procedure 1, Theorem 2 and the roundings."""
