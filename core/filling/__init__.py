"""The seamless fill: estimating hidden ground from other dates."""
