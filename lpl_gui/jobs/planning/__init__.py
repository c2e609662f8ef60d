"""The steps of a plan: from the project to a flow problem, and from its solution to a checked Plan."""
