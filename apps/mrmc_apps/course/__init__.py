"""What the lessons keep out of sight: one package a lesson, with its panels and its checks."""
