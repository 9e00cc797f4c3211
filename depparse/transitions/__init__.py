"""Transition-based parsing: the arc-eager system, its oracles, and pseudo-projective trees."""

from depparse.transitions.configuration import Configuration, oracle_steps, run
from depparse.transitions.pseudo_projective import deprojectivize, projectivize
from depparse.transitions.trace import format_trace

__all__ = [
    "Configuration",
    "deprojectivize",
    "format_trace",
    "oracle_steps",
    "projectivize",
    "run",
]
