import numpy as np
import pytest
import shapely

from lnggeo.api.cell_coverage import covered_cells

DISK = shapely.Point(5.3, 4.1).buffer(3.7)


@pytest.mark.parametrize(
    "area",
    [
        DISK,
        DISK.reverse() - shapely.Point(5, 4).buffer(1.6),
        shapely.Point(4, 4).buffer(7.2) - shapely.box(2, 2, 3, 5),
        shapely.box(1, 1, 3, 4) | shapely.box(6.2, 6.3, 6.4, 6.9),
        shapely.Polygon([(0, 0), (11, 9), (11, 0)]),
        shapely.box(-9, 1, -2, 5) | shapely.box(20, 1, 22, 5),
        shapely.Polygon(),
    ],
)
def test_shares_are_those_of_an_overlay(area):
    row, column = np.indices((9, 11))
    expected = shapely.area(shapely.intersection(shapely.box(column, row, column + 1, row + 1), area))
    found = np.zeros((9, 11))
    row, column, share = covered_cells(area, 9, 11)
    np.add.at(found, (row, column), share)
    assert found == pytest.approx(expected, abs=1e-9)
