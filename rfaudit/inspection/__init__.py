"""Shows what the reader made of one page, as a picture and as text."""
