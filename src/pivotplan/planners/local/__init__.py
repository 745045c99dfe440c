"""Module programs: the runtime, and the built-in program. docs/programs.md describes both."""
