"""The arrangements that a `network` stands for."""

from collections.abc import Iterator

# From the antenna's end, each section's placement and its parts: "r", "c" or "rc".
Ladder = tuple[tuple[str, str], ...]


def ladders(most: int, start: Ladder = ()) -> Iterator[Ladder]:
    """`start`, and every ladder that goes on from it with up to `most` further parts."""
    yield start
    for placement in ("series", "shunt"):
        for letters in ("r", "c", "rc"):
            if len(letters) <= most and not (start and start[-1][0] == placement):
                yield from ladders(most - len(letters), (*start, (placement, letters)))
