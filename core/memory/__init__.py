"""Images that are held in numpy or xarray: into scenes, and back into what they came in."""
