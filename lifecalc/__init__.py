"""The mathematics of rolling-bearing life. Only `lifecalc.web` needs Django."""
