"""From a load, a ratio and a life to the smallest train of parallel stages."""
