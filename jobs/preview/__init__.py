"""Pictures for the map: previews of one view, and how results are shown."""
