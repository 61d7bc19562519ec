"""One pair, rated: from its inputs to the answers."""
