"""`shallow_layer`: a heavy cloud as a layer that flows over the ground, in two dimensions and time."""
