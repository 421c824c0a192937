"""Training the weights of the default method, `crf`."""
