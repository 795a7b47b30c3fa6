"""A search in Python. Points are NumPy arrays, and of two scores the smaller is the better."""

from evocover.plugin import SearchHost, search


@search
def restarting_climber(host: SearchHost, patience: int = 2) -> None:
    """flips the bits in random orders, and starts afresh after some rounds without a gain"""
    point, score = host.start()
    idle_rounds = 0
    while idle_rounds < patience:
        idle_rounds += 1
        for bit in host.random.permutation(host.size).tolist():
            point[bit] ^= 1
            new_score = host.evaluate(point)
            if new_score < score:
                idle_rounds = 0
            if new_score <= score:
                score = new_score
            else:
                point[bit] ^= 1
