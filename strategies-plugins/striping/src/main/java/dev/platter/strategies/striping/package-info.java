/** Placements that stripe each block over a fixed set of disks: what the papers compare random placement with. */
@NullMarked
package dev.platter.strategies.striping;

import org.jspecify.annotations.NullMarked;
