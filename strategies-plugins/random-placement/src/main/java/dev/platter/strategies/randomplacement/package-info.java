/** Placements that put each block on random disks. */
@NullMarked
package dev.platter.strategies.randomplacement;

import org.jspecify.annotations.NullMarked;
