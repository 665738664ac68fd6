#!/usr/bin/env python
from bearinglife.cli import main

if __name__ == "__main__":
    main()
