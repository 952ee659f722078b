"""What a file, a folder or a product holds, as a `SceneSpec`."""
