/** Reads the traces that people have as one stream of entries in order of time, sums them up, and writes them for fio. */
@NullMarked
package dev.platter.tools.trace;

import org.jspecify.annotations.NullMarked;
