"""People's own files: scenarios as TOML or JSON, channels and results as .npz or .mat.

Every reader takes a path, or the bytes of an upload. docs/files.md describes the formats.
"""

from mrmc_apps.files.results import SavedResult, load_result, save_result
from mrmc_apps.files.scenes import Scene, load_scene

__all__ = ["SavedResult", "Scene", "load_result", "load_scene", "save_result"]
