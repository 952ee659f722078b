"""The detection methods, each fitted to a scene and ready to run on any window of it."""
