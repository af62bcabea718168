/**
 * Grids, maps, boundaries and observations: immutable values. Pixels count from 0, with y upward.
 *
 * <pre>{@code
 * Grid grid = Grid.ofArcseconds(100, 100, 10, Length.parsecs(140));
 * Map2D column = Map2D.generate(grid, Unit.H2_PER_CM2, (x, y) -> 1e23 / (9 + Math.hypot(x - 50, y - 50)));
 * Boundary core = Boundary.of(grid, Shape.circle(50, 50, 12));
 * }</pre>
 */
@NullMarked
package org.virial.map;

import org.jspecify.annotations.NullMarked;
