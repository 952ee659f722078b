"""From a `SceneSpec` to a `Scene`, and from a mask file to our codes."""
