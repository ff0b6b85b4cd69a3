"""Files in, checked values out. One reader for each layout, over one shared table reader. No Django."""
