"""What scanners' granules share: their files, their geometry, and putting them on a map."""
