"""The connected components of variables that rows link."""

from collections.abc import Iterable, Sequence


def components(items: Iterable[int], links: Iterable[Sequence[int]]) -> list[list[int]]:
    """The groups of items that the links join, each in the order of `items`."""
    parents = {item: item for item in items}

    def root(item: int) -> int:
        while parents[item] != item:
            parents[item] = parents[parents[item]]
            item = parents[item]
        return item

    for link in links:
        for item in link[1:]:
            parents[root(item)] = root(link[0])
    groups: dict[int, list[int]] = {}
    for item in parents:
        groups.setdefault(root(item), []).append(item)
    return list(groups.values())
