"""The chapter on Procedure 1, and the policy that Theorem 2 builds from it."""
