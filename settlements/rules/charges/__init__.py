"""The charge types, one module for each family. A rulebook lists those that it settles."""
