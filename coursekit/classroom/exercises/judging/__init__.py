"""Whether a step is right, and if not, why. ``book/_scripts`` has the page's twins."""
