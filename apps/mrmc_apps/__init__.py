"""Figures, panels and the command line of MRMC Lab."""
