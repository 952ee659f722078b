"""Tables to hand in: figures by zone and date, with their charts."""
