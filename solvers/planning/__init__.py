"""Which wood goes where, and how many trucks that takes."""
