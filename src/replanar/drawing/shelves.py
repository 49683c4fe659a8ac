"""Sets rectangles out in rows."""


def shelved(sizes: list[complex], gap: float) -> list[complex]:
    """The top left corner of each. Rows fill from the top, tallest first, for a landscape page."""
    sizes = [size + gap * (1 + 1j) for size in sizes]
    area = sum(size.real * size.imag for size in sizes)
    width = max([(1.6 * area) ** 0.5, *(size.real for size in sizes)])
    corners = [0j] * len(sizes)
    x = y = bottom = 0.0
    for index in sorted(range(len(sizes)), key=lambda index: -round(sizes[index].imag, 2)):
        if x + sizes[index].real > width + gap / 2:
            x, y = 0, bottom
        corners[index] = complex(x, y)
        x += sizes[index].real
        bottom = max(bottom, y + sizes[index].imag)
    return corners
