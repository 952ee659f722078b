"""What every product reader offers, and the readers of products that come on a map."""
