"""From a solver's output, in any of its layouts, to a `Plan`."""
