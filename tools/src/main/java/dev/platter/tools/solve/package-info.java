/** Batches and plans as JSON Lines, for using the planners alone. */
@NullMarked
package dev.platter.tools.solve;

import org.jspecify.annotations.NullMarked;
