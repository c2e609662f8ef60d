"""The steps of a schedule: from the project to the solver's arrays, and from its tours to duties."""
