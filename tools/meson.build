# The gdi command.
