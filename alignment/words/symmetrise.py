"""One set of links from the two directions' Viterbi paths, as Och and Ney (2003) combine them."""

Cell = tuple[int, int]


def refined(forward: set[Cell], backward: set[Cell]) -> set[Cell]:
    """The intersection, grown by links of either direction that join two free words or extend a straight run."""
    links, candidates = forward & backward, sorted(forward ^ backward)
    sources, targets = {i for i, _ in links}, {j for _, j in links}
    while True:
        size = len(links)
        for i, j in candidates:
            if (i, j) not in links and ((i not in sources and j not in targets) or _extends_a_run(links, (i, j))):
                links.add((i, j))
                sources.add(i)
                targets.add(j)
        if len(links) == size:
            return links


def _extends_a_run(links: set[Cell], new: Cell) -> bool:
    i, j = new
    neighbours = links & {(i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1)}
    return bool(neighbours) and not any(_is_corner(links | {new}, cell) for cell in (new, *neighbours))


def _is_corner(links: set[Cell], cell: Cell) -> bool:
    i, j = cell
    return bool(links & {(i - 1, j), (i + 1, j)}) and bool(links & {(i, j - 1), (i, j + 1)})
