"""From a scene to numbers: the questions that the panels ask, with no widget or plot in them."""
